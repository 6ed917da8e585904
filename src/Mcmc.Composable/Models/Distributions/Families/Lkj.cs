namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The LKJ distribution of a size x size correlation matrix, in proportion to its determinant to the power concentration - 1.</summary>
    public static Dist Lkj(int size, Expr concentration)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 2);
        return new LkjDist(size, concentration);
    }
}

internal sealed class LkjDist(int size, Expr concentration) : Dist("Lkj", [new("concentration", Domain.Positive)], [concentration])
{
    internal override Shape Shape => Shape.Matrix(size, size);

    internal override int EventRank => 2;

    internal override Support Support => new Correlations();

    /// <summary>Each partial correlation is a symmetric beta on (-1, 1), with a shape that depends on its column.</summary>
    private Expr Shapes => Arguments[0] + Covariances.BelowDiagonal(Mat.Init(size, size, (_, j) => 0.5 * (size - 2 - j)));

    internal override Expr Density(Expr x) => 2 * (Arguments[0] - 1) * HalfLogDeterminant(Expr.Cholesky(x))
        - Expr.Sum((2 * Shapes - 1) * Math.Log(2) + 2 * Expr.LogGamma(Shapes) - Expr.LogGamma(2 * Shapes));

    internal override Expr Draw(Shape shape)
    {
        Expr partial = Covariances.BelowDiagonal(2 * Beta(Shapes, Shapes).Draw(Shapes.Shape) - 1, size);
        return Correlations.FromPartial(partial, Expr.Log1p(-Expr.Square(partial)));
    }

    internal override void Check(Shape shape)
    {
        CheckNumber(0);
        base.Check(shape);
    }
}
