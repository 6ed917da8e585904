using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Work on arrays, written once for every width.</summary>
internal interface IPass
{
    static abstract void Run<T>(ref Call call)
        where T : struct, ILanes<T>;
}

/// <summary>
/// One operation with the addresses of its operands. Any array may be read, and an output written, up to one vector past
/// its end; what lies there means nothing. An output never shares memory with an input.
/// </summary>
internal unsafe struct Call
{
    /// <summary>Longer vectors are worked through in strips of this length, whose temporaries stay in the L1 cache.</summary>
    public const int StripLength = DesignMatrix.StripRows;

    public readonly Operation Operation;
    public readonly Expr Node;

    /// <summary>Bit i is set if argument i is a single number.</summary>
    public readonly int Singles;

    /// <summary>A further output that nobody uses is null. Streamed operands point at the current strip.</summary>
    public double** In, Out;
    public double* Scratch;
    public int Start, Count;

    /// <summary>What <see cref="Operation.CreateState"/> gave.</summary>
    public object? State;

    public Call(Expr node)
    {
        (Operation, Node, Count) = (node.Operation!, node, node.Operation!.Extent(node));
        for (int i = 0; i < Math.Min(node.Args.Length, 31); i++)
        {
            Singles |= node.Args[i].IsScalar ? 1 << i : 0;
        }
    }

    private static ReadOnlySpan<double> LaneNumbers => [0, 1, 2, 3, 4, 5, 6, 7];

    /// <summary>The mask of the first <paramref name="count"/> lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T First<T>(int count)
        where T : struct, ILanes<T> => T.Load(in LaneNumbers[0], 0) < count;

    [MethodImpl(AggressiveInlining)]
    public static T Load<T>(double* source)
        where T : struct, ILanes<T> => T.Load(in *source, 0);

    [MethodImpl(AggressiveInlining)]
    public static void Store<T>(T x, double* destination)
        where T : struct, ILanes<T> => T.Store(x, ref *destination, 0);

    [MethodImpl(AggressiveInlining)]
    public void Run<TPass>()
        where TPass : struct, IPass
    {
        if (Vector512.IsHardwareAccelerated)
        {
            TPass.Run<Lanes512>(ref this);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            TPass.Run<Lanes256>(ref this);
        }
        else
        {
            TPass.Run<Lanes128>(ref this);
        }
    }

    /// <summary>Adds a strip's part to a total, which the first strip begins.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Accumulate(double part) => *Out[0] = Start == 0 ? part : *Out[0] + part;

    /// <summary>Element k of an argument in this strip, or the argument itself if it is a number.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly double Element(int argument, int k) => In[argument][Node.Args[argument].IsScalar ? 0 : k];

    /// <summary>The whole of an argument that is not streamed.</summary>
    public readonly ReadOnlySpan<double> Argument(int index) => new(In[index], Node.Args[index].Size);

    /// <summary>The whole of a result that is not streamed.</summary>
    public readonly Span<double> Result() => new(Out[0], Node.Size);

    public readonly MatrixView Matrix(int argument) => new(In[argument], Node.Args[argument].Length, Node.Args[argument].Columns);

    public readonly MatrixView ResultMatrix() => new(Out[0], Node.Length, Node.Columns);
}
