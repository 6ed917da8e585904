namespace Mcmc;

/// <summary>The Cholesky factors of correlation matrices, by the coordinates of those matrices.</summary>
internal sealed record CorrelationFactors : Support
{
    private static readonly Correlations Products = new();

    /// <summary>From the elements below the diagonal of L to those of L L'.</summary>
    public static Expr LogJacobianOfProduct(Expr lower) => Expr.Dot(Vec.Init(lower.Length, i => lower.Length - 1.0 - i), Expr.Log(Expr.Diagonal(lower)));

    /// <summary>It is NaN, and no error, for a constant that rounding has left without a factor.</summary>
    public static Expr FactorOf(Expr matrix) => matrix.IsConstant ? Expr.Node(CholeskyOperation.Instance, matrix.Shape, [matrix]) : Expr.Cholesky(matrix);

    public override int Dimension(Shape shape) => Products.Dimension(shape);

    public override Expr Outside(Expr x) => Unless(Expr.Equal(x, x * TriangularSolve.Mask(x.Length, 1)))
        + Expr.Diagonal(Unless(Expr.Abs(Expr.RowSums(Expr.Square(x)) - 1) <= Tolerance) + Unless(Expr.Diagonal(x) > 0));

    public override Expr Interior(Expr x) => x + SmallestNormal * (Expr)Mat.Identity(x.Length);

    public override (Expr Value, Expr LogJacobian) Constrain(Expr u, Shape shape)
    {
        (Expr product, Expr logJacobian) = Products.Constrain(u, shape);
        Expr lower = FactorOf(product);
        return (lower, Expr.Sum(logJacobian) - LogJacobianOfProduct(lower));
    }

    public override Expr Unconstrain(Expr x) => Products.Unconstrain(MatrixProduct.FromFactor(x));

    public override string Describe(int index) => "part of the lower Cholesky factor of a correlation matrix";
}
