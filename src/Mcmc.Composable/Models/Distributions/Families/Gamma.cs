namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The gamma, by shape and rate.</summary>
    public static Dist Gamma(Expr shape, Expr rate) =>
        new DistFamily(nameof(Gamma), DistParameter.Positive(nameof(shape)), DistParameter.Positive(nameof(rate)))
        {
            Support = _ => DistSupport.Positive,
            LogDensity = DensityTerm.LogDensity<GammaDensity>,
            Draw = (p, rng) => rng.Gamma(p[0], p[1]),
            LogCdf = (x, p) => Incomplete.LogLowerGamma(p[1] * x, p[0]),
            LogTail = (x, p) => Incomplete.LogUpperGamma(p[1] * x, p[0]),
            LocationAndScale = p => (Expr.Log(p[0] / p[1]), 1 / Expr.Sqrt(p[0])),
        }.Of(shape, rate);
}
