using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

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

    public int[] Offsets => _offsets;

    /// <summary>Whether the node puts single numbers end to end, which needs no call.</summary>
    public static bool JoinsNumbers(Expr node) =>
        node.Operation is Patchwork { IsTiled: true } && node.Args.Length == node.Size && Array.TrueForAll(node.Args, arg => arg.IsScalar);

    /// <summary>A view of a node as a view of the one piece that it lies in, or null.</summary>
    public static Expr? Within(Expr node, int offset, Shape shape)
    {
        if (node.Operation is not Patchwork { IsTiled: true } patchwork)
        {
            return null;
        }

        int found = Array.BinarySearch(patchwork._offsets, offset), piece = found < 0 ? ~found - 1 : found;
        int start = offset - patchwork._offsets[piece];
        return start + shape.Size <= patchwork._lengths[piece] ? node.Args[piece].View(start, shape) : null;
    }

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
            if (_lengths[i] == 1)
            {
                call.Out[0][_offsets[i]] += *call.In[i];
            }
            else
            {
                Dense.AddScaled(1, call.Argument(i), call.Result()[_offsets[i]..]);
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
