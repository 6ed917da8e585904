using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>The Cholesky factor of the mean of a matrix and its transpose, or NaN.</summary>
internal sealed unsafe class CholeskyOperation : Operation
{
    public static readonly CholeskyOperation Instance = new();

    [MethodImpl(AggressiveOptimization)]
    public override void Run(ref Call call)
    {
        int n = call.Node.Length;
        double* matrix = call.In[0], lower = call.Out[0];
        call.Result().Clear();
        for (nint i = 0; i < n; i++)
        {
            for (nint j = 0; j <= i; j++)
            {
                lower[i * n + j] = 0.5 * (matrix[i * n + j] + matrix[j * n + i]);
            }
        }

        if (!Cholesky.TryFactor(new(lower, n, n)))
        {
            call.Result().Fill(double.NaN);
        }
    }

    public override Expr Rebuild(Expr node, Expr[] args) => args[0].IsConstant ? base.Rebuild(node, args) : Expr.Cholesky(args[0]);

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) =>
        adjoint.IfTaken(adjoint.Through(node.Shape, dLower => Expr.Node(Reverse.Pass, node.Shape, [node, dLower])));

    private sealed class Reverse : Operation
    {
        public static readonly Reverse Pass = new();

        public override void Run(ref Call call)
        {
            call.Argument(1).CopyTo(call.Result());
            Cholesky.Backpropagate(call.Matrix(0), call.ResultMatrix());
        }
    }
}

/// <summary>inv(L) b or inv(L') b, from the lower triangle of L.</summary>
internal sealed class TriangularSolve(bool isTransposed) : Operation
{
    public static readonly TriangularSolve Lower = new(false), Transposed = new(true);

    /// <summary>Ones below the diagonal and zeros above.</summary>
    public static Expr Mask(int n, double diagonal) => Mat.Init(n, n, (i, j) => j < i ? 1 : j == i ? diagonal : 0);

    public Expr Of(Expr lower, Expr b) => !b.IsScalar && b.Length == lower.Length
        ? Expr.Node(this, b.Shape, [lower, b])
        : throw new ArgumentException($"A system with {lower.Shape} cannot be solved for {b.Shape}.", nameof(b));

    public override void Run(ref Call call)
    {
        call.Argument(1).CopyTo(call.Result());
        switch (isTransposed, isVector: call.Node.Columns == 1)
        {
            case (false, true): Cholesky.Solve(call.Argument(0), call.Result()); break;
            case (true, true): Cholesky.SolveTransposed(call.Argument(0), call.Result()); break;
            case (false, false): Substitution.Solve(call.Matrix(0), call.ResultMatrix()); break;
            case (true, false): Substitution.SolveTransposed(call.Matrix(0), call.ResultMatrix()); break;
        }
    }

    public override Expr Backpropagate(Expr node, int argument, Adjoint adjoint) => adjoint.IfTaken(adjoint.Through(node.Shape, dx =>
    {
        Expr db = (isTransposed ? Lower : Transposed).Of(node.Args[0], dx);
        (Expr left, Expr right) = isTransposed ? (node, db) : (db, node);
        int n = node.Length, m = node.Columns;
        return argument == 1 ? db : -Mask(n, 1) * MatrixProduct.Of(left.Reshape(n, m), Expr.Transpose(right.Reshape(n, m)));
    }));
}
