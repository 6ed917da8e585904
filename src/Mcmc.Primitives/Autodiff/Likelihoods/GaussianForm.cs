using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// -(r' inv(C) r + log det C) / 2 for one vector r and a symmetric C, or NaN unless C is positive definite. The further outputs
/// are the derivatives by r, which is -w for w = inv(C) r, and by C, which is (w w' - inv(C)) / 2.
/// </summary>
/// <remarks>
/// Gauss-Jordan elimination of [C r] works on whole rows, so it fills the lanes where the short dot products of a Cholesky
/// factorisation do not. Its pivots, and the value, are those of the factorisation L D L'.
/// </remarks>
internal sealed unsafe class GaussianForm : Operation
{
    /// <summary>Beyond this the factorisation's fewer operations win.</summary>
    private const int LargestEliminated = 48;

    private static readonly GaussianForm Instance = new();

    public static Expr Of(Expr residual, Expr covariance) => Expr.Node(Instance, Shape.Scalar, [residual, covariance]);

    public override int Outputs(Expr node) => 3;

    public override int ScratchLength(Expr node) => (node.Args[0].Length + 1) * Numbers.RoundUp(node.Args[0].Length + 1);

    public override void Run(ref Call call)
    {
        if (call.Node.Args[0].Length <= LargestEliminated)
        {
            call.Run<Pass>();
        }
        else
        {
            RunFactored(ref call);
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) => adjoint.Times(node.Part(1 + argument, node.Args[argument].Shape));

    /// <summary>By the Cholesky factor, with the inverse from its reverse pass.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void RunFactored(ref Call call)
    {
        int n = call.Node.Args[0].Length;
        Span<double> lower = new(call.Scratch, n * n), w = new(call.Scratch + n * n, n);
        if (!Cholesky.TryFactor(call.Argument(1), n, lower))
        {
            lower.Fill(double.NaN);
        }

        call.Argument(0).CopyTo(w);
        Cholesky.Solve(lower, w);
        *call.Out[0] = -0.5 * (Dense.Dot(w, w) + Cholesky.LogDeterminant(lower, n));
        Cholesky.SolveTransposed(lower, w);
        for (int i = 0; i < n && call.Out[1] is not null; i++)
        {
            call.Out[1][i] = -w[i];
        }

        if (call.Out[2] is not null)
        {
            Span<double> byCovariance = new(call.Out[2], n * n);
            PositiveDefinite.ScaledInverse(lower, n, -0.5, byCovariance);
            PositiveDefinite.AddHalfOuter(w, byCovariance);
        }
    }

    private readonly struct Pass : IPass
    {
        [MethodImpl(NoInlining | AggressiveOptimization)]
        static void IPass.Run<T>(ref Call call)
        {
            nint n = call.Node.Args[0].Length, width = (n + T.Count) & -T.Count;
            double* rows = call.Scratch, column = rows + n * width;
            for (nint i = 0; i < n; i++)
            {
                T residual = call.In[0][i];
                for (nint j = 0; j < width; j += T.Count)
                {
                    Call.Store(T.Where(Call.First<T>((int)(n - j)), Call.Load<T>(call.In[1] + i * n + j), residual), rows + i * width + j);
                }
            }

            bool inverts = call.Out[1] is not null || call.Out[2] is not null;
            double sum = 0, product = 1;
            for (nint k = 0; k < n; k++)
            {
                double pivot = rows[k * width + k], inverse = 1 / pivot, residual = rows[k * width + n];
                sum += pivot > 0 ? residual * residual * inverse : double.NaN;
                if (product * pivot is > 1e-290 and < 1e290)
                {
                    product *= pivot;
                }
                else
                {
                    (sum, product) = (sum + Math.Log(product), pivot);
                }

                Eliminate<T>(rows, column, n, width, k, inverse, inverts ? 0 : k);
            }

            *call.Out[0] = -0.5 * (sum + Math.Log(product));
            if (inverts)
            {
                WriteDerivatives<T>(rows, column, n, width, call.Out[1], call.Out[2]);
            }
        }

        /// <summary>Clears column k from row <paramref name="first"/> on, and puts that column of the inverse in its place.</summary>
        [MethodImpl(AggressiveInlining)]
        private static void Eliminate<T>(double* rows, double* column, nint n, nint width, nint k, double inverse, nint first)
            where T : struct, ILanes<T>
        {
            for (nint i = first; i < n; i++)
            {
                column[i] = -rows[i * width + k];
            }

            for (nint j = first & -T.Count; j < width; j += T.Count)
            {
                T others = Call.First<T>((int)(k - j)) | ~Call.First<T>((int)(k - j + 1));
                T pivotRow = T.Where(others, Call.Load<T>(rows + k * width + j), 1.0) * inverse;
                double* cell = rows + first * width + j;
                for (nint i = first; i < n; i++, cell += width)
                {
                    Call.Store(T.MultiplyAdd(column[i], pivotRow, Call.Load<T>(cell) & others), cell);
                }

                Call.Store(pivotRow, rows + k * width + j);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static void WriteDerivatives<T>(double* rows, double* slopes, nint n, nint width, double* dResidual, double* dCovariance)
            where T : struct, ILanes<T>
        {
            slopes = dResidual is null ? slopes : dResidual;
            for (nint i = 0; i < n; i++)
            {
                slopes[i] = -rows[i * width + n];
            }

            for (nint i = 0; i < n && dCovariance is not null; i++)
            {
                for (nint j = 0; j < n; j += T.Count)
                {
                    Call.Store(0.5 * T.MultiplyAdd(slopes[i], Call.Load<T>(slopes + j), -Call.Load<T>(rows + i * width + j)), dCovariance + i * n + j);
                }
            }
        }
    }
}
