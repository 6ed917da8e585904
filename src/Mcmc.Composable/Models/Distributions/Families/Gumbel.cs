using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Gumbel distribution of a maximum, by location and scale.</summary>
    public static Dist Gumbel(Expr location, Expr scale) =>
        new DistFamily(nameof(Gumbel), DistParameter.Real(nameof(location)), DistParameter.Positive(nameof(scale)))
        {
            LogDensity = (x, p) => GumbelFormula((p[0] - x) / p[1]) - Log(p[1]),
            Draw = (p, rng) => p[0] - p[1] * Math.Log(rng.Exponential()),
            LogCdf = (x, p) => -Exp((p[0] - x) / p[1]),
            LogTail = (x, p) => Logs.OfEvent((p[0] - x) / p[1]),
            LocationAndScale = p => (p[0], p[1]),
        }.Of(location, scale);

    /// <summary>The first term is capped, so that it cannot meet the second as an infinity.</summary>
    private static Expr GumbelFormula(Expr logHazard) => Min(logHazard, double.MaxValue) - Exp(logHazard);
}
