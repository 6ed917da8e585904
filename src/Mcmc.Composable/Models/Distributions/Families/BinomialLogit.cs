using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The number of successes in so many trials, by the log odds of a success.</summary>
    public static Dist BinomialLogit(Expr trials, Expr logit) =>
        new DistFamily(nameof(BinomialLogit), DistParameter.Count(nameof(trials)), DistParameter.Real(nameof(logit)))
        {
            // The density at even odds has the binomial coefficient, and is computed once if the counts are data.
            LogDensity = (x, p) => DensityTerm.LogDensity<BinomialLogitDensity>(x, [p[0], 0]) + p[0] * Math.Log(2) + (x * p[1] - p[0] * Log1pExp(p[1])),
            Support = p => DistSupport.Integers(0, p[0]),
            Draw = (p, rng) => rng.Binomial(checked((int)p[0]), Special.Sigmoid(p[1])),
            LogCdf = (x, p) => Incomplete.LogBeta(Sigmoid(-p[1]), p[0] - x, x + 1),
            LogTail = (x, p) => Incomplete.LogBeta(Sigmoid(p[1]), x + 1, p[0] - x),
        }.Of(trials, logit);
}
