namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The beta, whose mean is a / (a + b).</summary>
    public static Dist Beta(Expr a, Expr b) =>
        new DistFamily(nameof(Beta), DistParameter.Positive(nameof(a)), DistParameter.Positive(nameof(b)))
        {
            Support = _ => DistSupport.StrictlyBetween(0, 1),
            LogDensity = BetaFormula,
            Draw = (p, rng) => rng.Beta(p[0], p[1]),
            LogCdf = (x, p) => Incomplete.LogBeta(Chance.Of(x), p[0], p[1]),
            LogTail = (x, p) => Incomplete.LogBeta(Chance.Of(x).Complement, p[1], p[0]),
            LocationAndScale = p => (Expr.Log(p[0] / p[1]), Expr.Sqrt(1 / p[0] + 1 / p[1])),
            DrawCoordinate = (p, rng) => rng.BetaLogit(p[0], p[1]),
        }.Of(a, b);

    private static Expr BetaFormula(Expr x, Expr[] p) =>
        CarefulDensity<BetaDensity>.Of(Chance.Of(x).LogOf(p[0] - 1, p[1] - 1) + DensityTerm.LogDensity<BetaNormaliser>(0, p), x, p);
}
