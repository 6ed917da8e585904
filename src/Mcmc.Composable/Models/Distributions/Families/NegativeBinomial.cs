namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The failures before so many successes, which need not be whole. The mean is successes (1 - probability) / probability.</summary>
    public static Dist NegativeBinomial(Expr successes, Expr probability) =>
        new DistFamily(nameof(NegativeBinomial), DistParameter.Positive(nameof(successes)), DistParameter.Probability(nameof(probability)))
        {
            Support = _ => DistSupport.Counts,
            LogDensity = DensityTerm.LogDensity<NegativeBinomialDensity>,
            Draw = (p, rng) => rng.Poisson(rng.Gamma(p[0], 1) * (1 - p[1]) / p[1]),
            LogCdf = (x, p) => Incomplete.LogBeta(p[1], p[0], x + 1),
            LogTail = (x, p) => Incomplete.LogBeta(1 - p[1], x + 1, p[0]),
        }.Of(successes, probability);
}
