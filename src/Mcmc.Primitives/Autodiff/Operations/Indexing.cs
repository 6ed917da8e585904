using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>An operation with a fixed list of indices, which are known to be in range.</summary>
internal abstract class Indexed(int[] indices) : Operation
{
    public int[] Indices => indices;

    public sealed override int Fingerprint => indices.Length == 0 ? 0 : HashCode.Combine(indices.Length, indices[0], indices[^1]);

    public sealed override int Extent(Expr node) => indices.Length;

    public sealed override bool SameAs(Operation other) => other.GetType() == GetType() && indices.AsSpan().SequenceEqual(((Indexed)other).Indices);
}

/// <summary>y[k] = x[indices[k]].</summary>
internal sealed unsafe class Gather(int[] indices) : Indexed(indices)
{
    public override bool StreamsInput(Expr node, int argument) => false;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        double* x = call.In[0], y = call.Out[0];
        foreach (int index in Indices.AsSpan(call.Start, call.Count))
        {
            *y++ = x[index];
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        adjoint.Through(node.Shape, dy => Expr.Node(new Scatter(Indices), node.Args[0].Shape, [dy]));
}

/// <summary>y[indices[k]] += x[k], from zeros.</summary>
internal sealed unsafe class Scatter(int[] indices) : Indexed(indices)
{
    public override bool StreamsOutput(int output) => false;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        if (call.Start == 0)
        {
            call.Result().Clear();
        }

        double* x = call.In[0], y = call.Out[0];
        foreach (int index in Indices.AsSpan(call.Start, call.Count))
        {
            y[index] += *x++;
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        adjoint.Value.IsScalar ? adjoint.Value : adjoint.Through(node.Shape, dy => Expr.Node(new Gather(Indices), node.Args[0].Shape, [dy]));
}

/// <summary>y[k] = x[indices[k]], where the indices are the second argument. One that is not in range gives NaN.</summary>
internal sealed unsafe class Pick : Operation
{
    public static readonly Pick Instance = new();

    public override int Extent(Expr node) => node.Size;

    public override bool StreamsInput(Expr node, int argument) => argument == 1;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        ReadOnlySpan<double> x = call.Argument(0);
        double* indices = call.In[1], y = call.Out[0];
        for (int k = 0; k < call.Count; k++)
        {
            int index = double.ConvertToIntegerNative<int>(indices[k]);
            y[k] = (uint)index < (uint)x.Length && index == indices[k] ? x[index] : double.NaN;
        }
    }

    public override Expr? Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        argument == 1 ? null : adjoint.Through(node.Shape, dy => Expr.Node(PutBack.Transpose, node.Args[0].Shape, [dy, node.Args[1]]));

    private sealed class PutBack : Operation
    {
        public static readonly PutBack Transpose = new();

        public override int Extent(Expr node) => node.Args[1].Size;

        public override bool StreamsOutput(int output) => false;

        [MethodImpl(AggressiveOptimization)]
        public override void Run(ref Call call)
        {
            Span<double> y = call.Result();
            if (call.Start == 0)
            {
                y.Clear();
            }

            for (int k = 0; k < call.Count; k++)
            {
                int index = double.ConvertToIntegerNative<int>(call.In[1][k]);
                if ((uint)index < (uint)y.Length)
                {
                    y[index] += call.In[0][k];
                }
            }
        }
    }
}

/// <summary>An array of zeros with each argument added at its offset.</summary>
internal sealed unsafe class Patchwork : Operation
{
    private readonly int[] _offsets, _lengths;

    private Patchwork(int[] offsets, Expr[] pieces, int size)
    {
        (_offsets, _lengths, IsTiled) = (offsets, Array.ConvertAll(pieces, piece => piece.Size), true);
        int end = 0;
        for (int i = 0; i < offsets.Length; end += _lengths[i++])
        {
            IsTiled &= offsets[i] == end;
        }

        IsTiled &= end == size;
    }

    /// <summary>Whether the pieces lie end to end and fill the result, so that they are simply copied.</summary>
    public bool IsTiled { get; }

    /// <summary>Takes over both arrays.</summary>
    public static Expr Of(Shape shape, int[] offsets, Expr[] pieces)
    {
        if (!IsSorted(offsets))
        {
            Array.Sort(offsets, pieces);
        }

        var patchwork = new Patchwork(offsets, pieces, shape.Size);
        return patchwork.Rebuild(shape, pieces);
    }

    public override bool SameAs(Operation other) => other is Patchwork patchwork && _offsets.AsSpan().SequenceEqual(patchwork._offsets);

    public override Expr Rebuild(Expr node, Expr[] args) => Rebuild(node.Shape, args);

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        if (IsTiled)
        {
            call.Run<Tiles>();
            return;
        }

        call.Result().Clear();
        for (int i = 0; i < _offsets.Length; i++)
        {
            double* x = call.In[i], y = call.Out[0] + _offsets[i];
            for (int k = 0, length = _lengths[i]; k < length; k++)
            {
                y[k] += x[k];
            }
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint)
    {
        (Expr scale, Expr rest) = Algebra.Split(adjoint.Value);
        return rest.IsScalar ? rest : scale * rest.View(_offsets[argument], node.Args[argument].Shape);
    }

    private static bool IsSorted(int[] offsets)
    {
        int i = 1;
        while (i < offsets.Length && offsets[i - 1] <= offsets[i])
        {
            i++;
        }

        return i >= offsets.Length;
    }

    /// <summary>Pieces that already lie end to end in one array are a view of it.</summary>
    private Expr Rebuild(Shape shape, Expr[] pieces)
    {
        static Expr Source(Expr piece) => piece.Code == Code.View ? piece.Args[0] : piece;
        static int Start(Expr piece) => piece.Code == Code.View ? piece.Offset : 0;
        bool isView = IsTiled && pieces.Length > 0;
        for (int i = 1; isView && i < pieces.Length; i++)
        {
            isView = Source(pieces[i]) == Source(pieces[0]) && Start(pieces[i]) == Start(pieces[0]) + _offsets[i];
        }

        return isView ? Source(pieces[0]).View(Start(pieces[0]), shape) : Expr.Node(this, shape, pieces);
    }

    private readonly struct Tiles : IPass
    {
        [MethodImpl(AggressiveInlining)]
        static void IPass.Run<T>(ref Call call)
        {
            double** pieces = call.In;
            double* y = call.Out[0];
            foreach (int length in Unsafe.As<Patchwork>(call.Operation)._lengths)
            {
                double* x = *pieces++;
                if (length == 1)
                {
                    *y++ = *x;
                    continue;
                }

                for (nint k = 0; k < length; k += T.Count)
                {
                    Call.Store(Call.Load<T>(x + k), y + k);
                }

                y += length;
            }
        }
    }
}
