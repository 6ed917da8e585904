using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>The Cholesky factor of the mean of a matrix and its transpose, or NaN.</summary>
internal sealed class CholeskyOperation : Operation
{
    public static readonly CholeskyOperation Instance = new();

    public override void Run(ref Call call)
    {
        int n = call.Node.Length;
        ReadOnlySpan<double> matrix = call.Argument(0);
        Span<double> lower = call.Result();
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                lower[i * n + j] = 0.5 * (matrix[i * n + j] + matrix[j * n + i]);
            }
        }

        if (!Cholesky.TryFactor(lower, n, lower))
        {
            lower.Fill(double.NaN);
        }
    }

    public override Expr Rebuild(Expr node, Expr[] args) => args[0].IsConstant ? base.Rebuild(node, args) : Expr.Cholesky(args[0]);

    /// <summary>The symmetric part of inv(L') P inv(L), where P is the lower triangle of L' dL with its diagonal halved (Murray 2016).</summary>
    public override Expr Pull(Expr node, int argument, Adjoint adjoint) => adjoint.IfTaken(adjoint.Through(node.Shape, dLower =>
    {
        Expr p = TriangularSolve.Mask(node.Length, 0.5) * MatrixProduct.Of(Expr.Transpose(node), dLower);
        Expr s = TriangularSolve.Transposed.Of(node, Expr.Transpose(TriangularSolve.Transposed.Of(node, p)));
        return 0.5 * (s + Expr.Transpose(s));
    }));
}

/// <summary>inv(L) b or inv(L') b, from the lower triangle of L.</summary>
internal sealed unsafe class TriangularSolve(bool isTransposed) : Operation
{
    public static readonly TriangularSolve Lower = new(false), Transposed = new(true);

    /// <summary>Ones below the diagonal and zeros above.</summary>
    public static Expr Mask(int n, double diagonal) => Mat.Init(n, n, (i, j) => j < i ? 1 : j == i ? diagonal : 0);

    public Expr Of(Expr lower, Expr b) => !b.IsScalar && b.Length == lower.Length
        ? Expr.Node(this, b.Shape, [lower, b])
        : throw new ArgumentException($"A system with {lower.Shape} cannot be solved for {b.Shape}.", nameof(b));

    public override void Run(ref Call call)
    {
        Span<double> x = call.Result();
        call.Argument(1).CopyTo(x);
        if (call.Node.Columns > 1)
        {
            call.Run<ByRows>();
        }
        else if (isTransposed)
        {
            Cholesky.SolveTransposed(call.Argument(0), x);
        }
        else
        {
            Cholesky.Solve(call.Argument(0), x);
        }
    }

    public override Expr Pull(Expr node, int argument, Adjoint adjoint) => adjoint.IfTaken(adjoint.Through(node.Shape, dx =>
    {
        Expr db = (isTransposed ? Lower : Transposed).Of(node.Args[0], dx);
        (Expr left, Expr right) = isTransposed ? (node, db) : (db, node);
        int n = node.Length, m = node.Columns;
        return argument == 1 ? db : -Mask(n, 1) * MatrixProduct.Of(left.Reshape(n, m), Expr.Transpose(right.Reshape(n, m)));
    }));

    private readonly struct ByRows : IPass
    {
        [MethodImpl(NoInlining | AggressiveOptimization)]
        static void IPass.Run<T>(ref Call call)
        {
            nint n = call.Node.Length, m = call.Node.Columns;
            bool transposed = call.Operation == Transposed;
            double* lower = call.In[0], x = call.Out[0];
            for (nint step = 0; step < n; step++)
            {
                nint i = transposed ? n - 1 - step : step;
                for (nint j = 0; j < m; j += T.Count)
                {
                    T before = Call.Load<T>(x + i * m + j), row = before;
                    for (nint k = transposed ? i + 1 : 0, end = transposed ? n : i; k < end; k++)
                    {
                        row = T.MultiplyAdd(-lower[transposed ? k * n + i : i * n + k], Call.Load<T>(x + k * m + j), row);
                    }

                    Call.Store(T.Where(Call.First<T>((int)(m - j)), row / lower[i * n + i], before), x + i * m + j);
                }
            }
        }
    }
}
