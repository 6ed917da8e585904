namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The lower Cholesky factor of a correlation matrix from <see cref="Lkj"/>. Its density is that of the elements below the diagonal.</summary>
    public static Dist LkjCholesky(int size, Expr concentration) => new LkjCholeskyDist(Lkj(size, concentration));
}

internal sealed class LkjCholeskyDist(Dist ofProduct) : Dist("LkjCholesky", ofProduct.Parameters, ofProduct.Arguments)
{
    internal override Shape Shape => ofProduct.Shape;

    internal override int EventRank => 2;

    internal override Support Support => new CorrelationFactors();

    internal override Expr Density(Expr x) => ofProduct.Density(MatrixProduct.FromFactor(x)) + CorrelationFactors.LogJacobianOfProduct(x);

    internal override Expr Draw(Shape shape) => CorrelationFactors.FactorOf(ofProduct.Draw(shape));

    internal override Expr? DrawCoordinates(Shape shape) => ofProduct.DrawCoordinates(shape);

    internal override void Check(Shape shape)
    {
        CheckNumber(0);
        base.Check(shape);
    }
}
