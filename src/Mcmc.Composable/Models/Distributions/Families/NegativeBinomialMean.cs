namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>Counts with this mean and the variance mean + mean^2 / dispersion. As the dispersion grows, they become Poisson.</summary>
    public static Dist NegativeBinomialMean(Expr mean, Expr dispersion) =>
        new DistFamily(nameof(NegativeBinomialMean), DistParameter.NonNegative(nameof(mean)), DistParameter.Positive(nameof(dispersion)))
        {
            Support = _ => DistSupport.Counts,
            LogDensity = (x, p) => Logs.OfCount<NegativeBinomialMeanDensity>(
                DensityTerm.LogDensity<NegativeBinomialMeanKernel>(x, p) + Logs.OfMultichoose(p[1], x), x, p),
            Draw = (p, rng) => rng.PoissonCount(p[1] >= 1
                ? p[0] * rng.Gamma(p[1], p[1])
                : Math.Exp(rng.LogOfGamma(p[1]) - Math.Log(p[1]) + Math.Log(p[0]))),
            LogCdf = (x, p) => Incomplete.LogBeta(Chance.OfParts(p[1], p[0]), p[1], x + 1),
            LogTail = (x, p) => Incomplete.LogBeta(Chance.OfParts(p[0], p[1]), x + 1, p[1]),
        }.Of(mean, dispersion);
}
