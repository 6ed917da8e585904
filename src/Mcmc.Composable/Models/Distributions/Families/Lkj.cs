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

    internal override Expr Density(Expr x)
    {
        Expr lower = Covariances.Factor(x), diagonal = Expr.Diagonal(lower), logDeterminant = 2 * Expr.Sum(Expr.Log(diagonal));
        if (!Logs.IsModest(Arguments[0]))
        {
            // A large power magnifies the rounding of a diagonal near 1, so that is taken from the rest of its row.
            Expr rests = SumOfEachRow(Expr.Square(lower) * TriangularSolve.Mask(size, 0));
            logDeterminant = Expr.Sum(Expr.Where(rests < 0.5, Expr.Log1p(-rests), 2 * Expr.Log(diagonal)));
        }

        return Logs.OfPower(Arguments[0] - 1, logDeterminant) + Expr.Sum(DensityTerm.LogDensity<BetaNormaliser>(0, [Shapes, 0.5]));
    }

    internal override Expr Draw(Shape shape) => Support.Interior(Support.Constrain(DrawCoordinates(shape), shape).Value);

    internal override Expr DrawCoordinates(Shape shape) => 0.5 * Beta(Shapes, Shapes).DrawCoordinates(Shapes.Shape)!;

    internal override void Check(Shape shape)
    {
        CheckNumber(0);
        base.Check(shape);
    }
}
