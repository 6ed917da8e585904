namespace Mcmc;

public abstract partial class Dist
{
    private static readonly PointwiseFunction BetaBinomialLogCdf = new(2, (at, slopes) => new BetaBinomialTail(at[2], at[3], at[0], at[1]).LogCdf(slopes));

    /// <summary>The number of successes in so many trials, which share a probability that is beta with shapes a and b.</summary>
    public static Dist BetaBinomial(Expr trials, Expr a, Expr b) =>
        new DistFamily(nameof(BetaBinomial), DistParameter.Count(nameof(trials)), DistParameter.Positive(nameof(a)), DistParameter.Positive(nameof(b)))
        {
            Support = p => DistSupport.Integers(0, p[0]),
            LogDensity = (x, p) => CarefulDensity<BetaBinomialDensity>.Of(DensityTerm.LogDensity<BetaBinomialDensity>(x, p), x, p),
            Draw = (p, rng) => rng.BinomialCountByLogit(p[0], rng.BetaLogit(p[1], p[2])),
            LogCdf = (x, p) => BetaBinomialLogCdf.Of(p[1], p[2], x, p[0]),
            LogTail = (x, p) => BetaBinomialLogCdf.Of(p[2], p[1], p[0] - x - 1, p[0]),
        }.Of(trials, a, b);
}
