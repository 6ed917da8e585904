namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The multivariate Student's t of a vector, or of each row of a matrix. Its covariance is scale degrees / (degrees - 2).</summary>
    /// <param name="degrees">The degrees of freedom.</param>
    /// <param name="location">A number, a vector, or a row for each row.</param>
    /// <param name="scale">A symmetric matrix.</param>
    public static Dist MultivariateStudentT(Expr degrees, Expr location, Expr scale) => new MultivariateStudentTDist(degrees, location, scale);
}

internal sealed class MultivariateStudentTDist(Expr degrees, Expr location, Expr scale)
    : Dist("MultivariateStudentT", [new("degrees", Domain.Positive), new("location", Domain.Real), new("scale", Domain.Real)], [degrees, location, scale])
{
    internal override Shape Shape => Shape.Broadcast(Shape.Vector(Scale.Length), Location.Shape);

    internal override int EventRank => 1;

    internal override Support Support => Interval.Real;

    internal override (Expr Location, Expr Scale)? LocationAndScale => (Location, Expr.Sqrt(Expr.Diagonal(Scale)));

    private Expr Degrees => Arguments[0];

    private Expr Location => Arguments[1];

    private Expr Scale => Arguments[2];

    internal override Expr Density(Expr x)
    {
        double half = Scale.Length / 2.0;
        Expr residual = (x - Location).Fill(Shape.Broadcast(x.Shape, Shape)), lower = Expr.Cholesky(Scale);

        // The tails are heavy, so a residual may be too long to square. Any unit gives the same length, and a whole one has no slope.
        Expr unit = 1 + Expr.Floor(SumOfEachRow(Expr.Abs(residual))), shrunk = residual / AsColumn(unit).Fill(residual.Shape);
        Expr z = residual.Rank == 1 ? Expr.SolveLower(lower, shrunk) : Expr.Transpose(Expr.SolveLower(lower, Expr.Transpose(shrunk)));
        Expr square = SumOfEachRow(Expr.Square(z)), ratio = square * (Expr.Square(unit) / Degrees);
        Expr log = Expr.Where(ratio < 1e100, Expr.Log1p(ratio), Expr.Log1pExp(Expr.Log(square) + 2 * Expr.Log(unit) - Expr.Log(Degrees)));
        Expr logGammaRatio = Special.LogGamma(half) + DensityTerm.LogDensity<BetaNormaliser>(0, [0.5 * Degrees, half]);
        Expr normaliser = logGammaRatio - half * (Expr.Log(Degrees) + Math.Log(Math.PI)) - HalfLogDeterminant(lower);
        Expr density = normaliser - (0.5 * Degrees + half) * log;
        return Expr.Where(Expr.Equal(SumOfEachRow(Expr.Abs(residual)), double.PositiveInfinity), double.NegativeInfinity, density);
    }

    internal override Expr Draw(Shape shape)
    {
        Shape events = shape.Rank == 2 ? Shape.Matrix(shape.Rows, 1) : Shape.Scalar;
        Expr stretch = RandomDraw.Of(events, (half, rng) => Math.Exp((Math.Log(half[0]) - rng.LogOfGamma(half[0])) / 2), 0.5 * Degrees);
        return Location + stretch * Expr.Dot(StandardNormals(shape), Expr.Transpose(Expr.Cholesky(Scale)));
    }

    internal override void Check(Shape shape)
    {
        CheckNumber(0);
        base.Check(shape);
        CheckCovariance(2);
    }
}
