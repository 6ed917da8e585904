using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The gamma, by shape and rate.</summary>
    public static Dist Gamma(Expr shape, Expr rate) =>
        new DistFamily(nameof(Gamma), DistParameter.Positive(nameof(shape)), DistParameter.Positive(nameof(rate)))
        {
            Support = _ => DistSupport.Positive,
            LogDensity = (x, p) => CarefulDensity<GammaDensity>.Of(Logs.OfPower(p[0] - 1, Log(x)) - p[1] * x + GammaNormaliser(p[0], p[1]), x, p),
            Draw = (p, rng) => rng.Gamma(p[0], p[1]),
            LogCdf = (x, p) => Incomplete.LogLowerGamma(p[0], p[1] * x, Log(p[1]) + Log(x)),
            LogTail = (x, p) => Incomplete.LogUpperGamma(p[0], p[1] * x, Log(p[1]) + Log(x)),
            LocationAndScale = p => (Log(p[0] / p[1]), 1 / Sqrt(p[0])),
            DrawCoordinate = (p, rng) => rng.LogOfGamma(p[0]) - Math.Log(Require.Positive(p[1], nameof(rate))),
        }.Of(shape, rate);

    private static Expr GammaNormaliser(Expr shape, Expr rate) => shape * Log(rate) - LogGamma(shape);
}
