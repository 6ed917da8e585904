using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>The product of two matrices.</summary>
internal sealed unsafe class MatrixProduct : Operation
{
    /// <summary>L L' for a lower triangular L with a positive diagonal, which is thus known to be the Cholesky factor.</summary>
    public static readonly MatrixProduct OfFactor = new();

    // With fewer rows or columns in A than this, copying the factors into panels does not pay.
    private const int ThickSide = 16;

    private static readonly MatrixProduct General = new();

    public static Expr Of(Expr a, Expr b) => Expr.Node(General, Shape.Matrix(a.Length, b.Columns), [a, b]);

    public static Expr FromFactor(Expr lower) => Expr.Node(OfFactor, lower.Shape, [lower, Expr.Transpose(lower)]);

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        if (call.Node.Columns == 1 || Math.Min(call.Node.Length, call.Node.Args[0].Columns) < ThickSide)
        {
            call.Run<Pass>();
            return;
        }

        call.Result().Clear();
        Products.Add(call.ResultMatrix(), 1, call.Matrix(0), call.Matrix(1));
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) => adjoint.Through(node.Shape, dy =>
        argument == 0 ? Of(dy, Expr.Transpose(adjoint.Finite(node.Args[1])))
        : dy.Size < node.Args[0].Size ? Expr.Transpose(Of(Expr.Transpose(dy), adjoint.Finite(node.Args[0])))
        : Of(Expr.Transpose(adjoint.Finite(node.Args[0])), dy));

    private readonly struct Pass : IPass
    {
        [MethodImpl(AggressiveInlining)]
        static void IPass.Run<T>(ref Call call)
        {
            int rows = call.Node.Length, inner = call.Node.Args[0].Columns;
            if (call.Node.Columns > 1)
            {
                Products.MultiplySmall<T>(call.In[0], call.In[1], call.Out[0], rows, inner, call.Node.Columns);
                return;
            }

            for (nint i = 0; i < rows; i++)
            {
                call.Out[0][i] = SumOfProducts.Total<T>(call.In[0] + i * inner, call.In[1], inner, products: true);
            }
        }
    }
}
