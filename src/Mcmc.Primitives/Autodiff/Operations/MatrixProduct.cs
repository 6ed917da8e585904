using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>The product of two matrices.</summary>
internal sealed unsafe class MatrixProduct : Operation
{
    /// <summary>L L' for a lower triangular L with a positive diagonal, which is thus known to be the Cholesky factor.</summary>
    public static readonly MatrixProduct OfFactor = new();

    private static readonly MatrixProduct General = new();

    public static Expr Of(Expr a, Expr b) => Expr.Node(General, Shape.Matrix(a.Length, b.Columns), [a, b]);

    public static Expr FromFactor(Expr lower) => Expr.Node(OfFactor, lower.Shape, [lower, Expr.Transpose(lower)]);

    /// <summary>The rows are written in order, so what one writes past its end the next puts right.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Multiply<T>(double* a, double* b, double* y, int rows, int inner, int columns)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < rows; i++, a += inner, y += columns)
        {
            for (nint j = 0; j < columns; j += 2 * T.Count)
            {
                T low = default, high = default;
                double* column = b + j;
                nint second = j + T.Count < columns ? T.Count : 0;
                for (nint k = 0; k < inner; k++, column += columns)
                {
                    T factor = a[k];
                    low = T.MultiplyAdd(factor, Call.Load<T>(column), low);
                    high = T.MultiplyAdd(factor, Call.Load<T>(column + second), high);
                }

                Call.Store(low, y + j);
                Call.Store(high, y + j + second);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call) => call.Run<Pass>();

    public override Expr Pull(Expr node, int argument, Adjoint adjoint) => adjoint.Through(node.Shape, dy =>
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
                Multiply<T>(call.In[0], call.In[1], call.Out[0], rows, inner, call.Node.Columns);
                return;
            }

            for (nint i = 0; i < rows; i++)
            {
                call.Out[0][i] = SumOfProducts.Total<T>(call.In[0] + i * inner, call.In[1], inner, products: true);
            }
        }
    }
}
