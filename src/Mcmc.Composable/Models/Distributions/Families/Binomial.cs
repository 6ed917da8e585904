namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The number of successes in so many trials.</summary>
    public static Dist Binomial(Expr trials, Expr probability) =>
        new DistFamily(nameof(Binomial), DistParameter.Count(nameof(trials)), DistParameter.Probability(nameof(probability)))
        {
            Support = p => DistSupport.Integers(0, p[0]),
            LogDensity = (x, p) => p[1].Code == Code.Sigmoid ? BinomialLogit(p[0], p[1].Args[0]).Density(x) : DensityTerm.LogDensity<BinomialDensity>(x, p),
            Draw = (p, rng) => rng.Binomial(checked((int)p[0]), p[1]),
            LogCdf = (x, p) => Incomplete.LogBeta(1 - p[1], p[0] - x, x + 1),
            LogTail = (x, p) => Incomplete.LogBeta(p[1], x + 1, p[0] - x),
        }.Of(trials, probability);
}
