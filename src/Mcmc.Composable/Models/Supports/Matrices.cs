namespace Mcmc;

/// <summary>Symmetric positive definite matrices, by their Cholesky factor with the log of its diagonal.</summary>
internal record Covariances : Support
{
    // For each row, a little more than the rounding of a factorisation can take from a pivot.
    protected const double Ridge = 2e-15;

    public override int Dimension(Shape shape) => shape.Rows * (shape.Rows + 1) / 2;

    public override Expr Interior(Expr x) => x + Expr.Diagonal(x.Length * Ridge * Expr.Diagonal(x) + double.Epsilon);

    public override Expr Outside(Expr x)
    {
        Expr scales = Expr.Sqrt(Expr.Diagonal(x));
        return Unless(Expr.Abs(x - Expr.Transpose(x)) <= Tolerance * scales.Reshape(1, x.Length) * scales.Reshape(x.Length, 1)) + Unless(Factor(x)[0, 0] > 0);
    }

    public override (Expr Value, Expr LogJacobian) Constrain(Expr u, Shape shape)
    {
        int n = shape.Rows;
        Expr lower = Expr.Diagonal(Expr.Exp(u[..n])) + BelowDiagonal(u[n..], n);
        return (MatrixProduct.FromFactor(lower), Vec.Init(n, i => n + 1.0 - i) * u[..n] + Math.Log(2));
    }

    public override Expr Unconstrain(Expr x) => Expr.Concat(LogOfGap(Expr.Diagonal(Factor(x))), BelowDiagonal(Factor(x)));

    public override string Describe(int index) => "part of a symmetric positive definite matrix";

    /// <summary>The matrix with these elements below its diagonal, row by row, and zeros elsewhere.</summary>
    public static Expr BelowDiagonal(Expr elements, int n) => Expr.Node(new Scatter(Below(n)), Shape.Matrix(n, n), [elements]);

    public static Expr BelowDiagonal(Expr matrix) => matrix.View(0, Shape.Vector(matrix.Size))[Below(matrix.Length)];

    /// <summary>The Cholesky factor, which is NaN and not an error even for data that have none.</summary>
    public static Expr Factor(Expr x) => Expr.Node(CholeskyOperation.Instance, x.Shape, [x]);

    private static int[] Below(int n) => [.. Enumerable.Range(0, n * n).Where(k => k % n < k / n)];
}

/// <summary>Correlation matrices, by the inverse tanh of their canonical partial correlations (Lewandowski, Kurowicka and Joe 2009).</summary>
internal sealed record Correlations : Covariances
{
    public override int Dimension(Shape shape) => shape.Rows * (shape.Rows - 1) / 2;

    public override Expr Interior(Expr x) => Expr.Where(Mat.Identity(x.Length), 1, (1 - x.Length * Ridge) * x);

    public override Expr Outside(Expr x) => base.Outside(x) + Expr.Diagonal(Unless(Expr.Abs(Expr.Diagonal(x) - 1) <= Tolerance));

    public override (Expr Value, Expr LogJacobian) Constrain(Expr u, Shape shape)
    {
        int n = shape.Rows;
        Expr logRests = BelowDiagonal(2 * (Math.Log(2) + u - Expr.Log1pExp(2 * u)), n);
        return (FromPartial(BelowDiagonal(Expr.Tanh(u), n), logRests), Vec.Init(n, j => 0.5 * (n - j)) * logRests);
    }

    public override Expr Unconstrain(Expr x)
    {
        Expr lower = Factor(x);
        Expr partial = BelowDiagonal(lower) / Expr.Sqrt(BelowDiagonal(Expr.Dot(Expr.Square(lower), TriangularSolve.Mask(x.Length, 1))));
        return 0.5 * (LogOfGap(1 + partial) - LogOfGap(1 - partial));
    }

    public override string Describe(int index) => "part of a correlation matrix";

    /// <summary>From the partial correlations z and log(1 - z^2), both zero on and above the diagonal.</summary>
    private static Expr FromPartial(Expr partial, Expr logRests)
    {
        int n = partial.Length;
        return MatrixProduct.FromFactor((partial + Mat.Identity(n)) * Expr.Exp(Expr.Dot(logRests, 0.5 * Expr.Transpose(TriangularSolve.Mask(n, 0)))));
    }
}
