namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The multivariate normal of a vector, or of each row of a matrix.</summary>
    /// <param name="mean">A number, a vector, or a row for each row.</param>
    /// <param name="covariance">A symmetric matrix.</param>
    public static Dist MultivariateNormal(Expr mean, Expr covariance) => new MultivariateNormalDist(mean, covariance);
}

internal sealed class MultivariateNormalDist(Expr mean, Expr covariance)
    : Dist("MultivariateNormal", [new("mean", Domain.Real), new("covariance", Domain.Real)], [mean, covariance])
{
    internal override Shape Shape => Shape.Broadcast(Shape.Vector(Covariance.Length), Arguments[0].Shape);

    internal override int EventRank => 1;

    internal override Support Support => Interval.Real;

    internal override (Expr Location, Expr Scale)? LocationAndScale => (Arguments[0], Expr.Sqrt(Expr.Diagonal(Covariance)));

    private Expr Covariance => Arguments[1];

    internal override Expr Density(Expr x)
    {
        int n = Covariance.Length;
        Expr residual = (x - Arguments[0]).Fill(Shape.Broadcast(x.Shape, Shape));
        if (residual.Rank == 1 && !Covariance.IsConstant && n <= GaussianForm.LargestSize)
        {
            return GaussianForm.Of(residual, Covariance) - n * Lanes.LogRootTwoPi;
        }

        Expr lower = Expr.Cholesky(Covariance);
        Expr squares = Expr.Square(Expr.SolveLower(lower, residual.Rank == 1 ? residual : Expr.Transpose(residual)));
        return -0.5 * Expr.Dot(Expr.One.Fill(Shape.Vector(n)), squares) + (-n * Lanes.LogRootTwoPi - HalfLogDeterminant(lower));
    }

    internal override Expr Draw(Shape shape) => Arguments[0] + Expr.Dot(StandardNormals(shape), Expr.Transpose(Expr.Cholesky(Covariance)));

    internal override void Check(Shape shape)
    {
        base.Check(shape);
        CheckCovariance(1);
    }
}
