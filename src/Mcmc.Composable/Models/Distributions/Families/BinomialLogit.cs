namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The number of successes in so many trials, by the log odds of a success.</summary>
    public static Dist BinomialLogit(Expr trials, Expr logit) =>
        new DistFamily(nameof(BinomialLogit), DistParameter.Count(nameof(trials)), DistParameter.Link(nameof(logit)))
        {
            LogDensity = (x, p) => Logs.OfCount<BinomialLogitDensity>(
                DensityTerm.LogDensity<BinomialLogitKernel>(x, p) + DensityTerm.LogDensity<BinomialCoefficient>(x, [p[0]]), x, p),
            Support = p => DistSupport.Integers(0, p[0]),
            Draw = (p, rng) => rng.BinomialCountByLogit(p[0], p[1]),
            LogCdf = (x, p) => Incomplete.LogBeta(Chance.OfLogit(-p[1]), p[0] - x, x + 1),
            LogTail = (x, p) => Incomplete.LogBeta(Chance.OfLogit(p[1]), x + 1, p[0] - x),
        }.Of(trials, logit);
}
