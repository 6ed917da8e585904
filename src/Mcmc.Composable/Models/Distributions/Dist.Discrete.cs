using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>Outcomes 0 or 1, by the probability of 1.</summary>
    public static Dist Bernoulli(Expr probability) => new Univariate(nameof(Bernoulli), Names<BernoulliDensity>(), [probability], UpTo(1))
    {
        LogDensityAt = (x, p) => p[0].Code == Code.Sigmoid ? BernoulliLogit(p[0].Args[0]).Density(x) : DensityTerm.LogDensity<BernoulliDensity>(x, p),
        Sampler = (p, rng) => rng.Bernoulli(p[0]) ? 1 : 0,
        Probabilities = FromTail((_, p) => Log(p[0])),
        Total = (y, options) => probability.Code == Code.Sigmoid ? BernoulliLogit(probability.Args[0]).Shortcut(y, options) : null,
    };

    /// <summary>Outcomes 0 or 1, by the log odds of 1.</summary>
    public static Dist BernoulliLogit(Expr logit) => new Univariate(nameof(BernoulliLogit), Names<BernoulliLogitDensity>(), [logit], UpTo(1))
    {
        LogDensityAt = DensityTerm.LogDensity<BernoulliLogitDensity>,
        Sampler = (p, rng) => rng.Bernoulli(Special.Sigmoid(p[0])) ? 1 : 0,
        Probabilities = FromTail((_, p) => -Log1pExp(-p[0])),
        Total = (y, _) => logit.Shape == y.Shape && y.Size > 1 ? LogisticLikelihood.Of(y, LinearForm.Fuse(logit)) : null,
    };

    /// <summary>The number of successes in so many trials.</summary>
    public static Dist Binomial(Expr trials, Expr probability) => new Univariate(nameof(Binomial), Names<BinomialDensity>(), [trials, probability], UpTo(trials))
    {
        LogDensityAt = (x, p) => p[1].Code == Code.Sigmoid ? BinomialLogit(p[0], p[1].Args[0]).Density(x) : DensityTerm.LogDensity<BinomialDensity>(x, p),
        Sampler = (p, rng) => rng.Binomial(checked((int)p[0]), p[1]),
        Probabilities = ((x, p) => Incomplete.LogBeta(1 - p[1], p[0] - x, x + 1), (x, p) => Incomplete.LogBeta(p[1], x + 1, p[0] - x)),
    };

    /// <summary>The number of successes in so many trials, by the log odds of a success.</summary>
    public static Dist BinomialLogit(Expr trials, Expr logit) => new Univariate(nameof(BinomialLogit), Names<BinomialLogitDensity>(), [trials, logit], UpTo(trials))
    {
        // The density at even odds has the binomial coefficient, and is computed once if the counts are data.
        LogDensityAt = (x, p) => DensityTerm.LogDensity<BinomialLogitDensity>(x, [p[0], 0]) + p[0] * Math.Log(2) + (x * p[1] - p[0] * Log1pExp(p[1])),
        Sampler = (p, rng) => rng.Binomial(checked((int)p[0]), Special.Sigmoid(p[1])),
        Probabilities = ((x, p) => Incomplete.LogBeta(Sigmoid(-p[1]), p[0] - x, x + 1), (x, p) => Incomplete.LogBeta(Sigmoid(p[1]), x + 1, p[0] - x)),
    };

    /// <summary>The Poisson, by its mean. <c>Poisson(0)</c> is always 0, for a zero-inflated mixture.</summary>
    public static Dist Poisson(Expr mean) => new Univariate(nameof(Poisson), NotNull(mean).Is(0) ? [new(nameof(mean), Domain.Count)] : Names<PoissonDensity>(), [mean], Interval.Counts)
    {
        LogDensityAt = (x, p) => Algebra.PlainLog(p[0]) is { } logMean ? PoissonLog(logMean).Density(x) : DensityTerm.LogDensity<PoissonDensity>(x, p),
        Sampler = (p, rng) => rng.Poisson(p[0]),
        Probabilities = ((x, p) => Incomplete.LogUpperGamma(p[0], x + 1), (x, p) => Incomplete.LogLowerGamma(p[0], x + 1)),
    };

    /// <summary>The Poisson, by the log of its mean.</summary>
    public static Dist PoissonLog(Expr logMean) => new Univariate(nameof(PoissonLog), Names<PoissonLogDensity>(), [logMean], Interval.Counts)
    {
        LogDensityAt = (x, p) => PoissonFormula(x, LinearForm.Fuse(p[0])),
        Sampler = (p, rng) => rng.Poisson(Math.Exp(p[0])),
        Probabilities = ((x, p) => Incomplete.LogUpperGamma(Exp(p[0]), x + 1), (x, p) => Incomplete.LogLowerGamma(Exp(p[0]), x + 1)),
    };

    /// <summary>The failures before so many successes, which need not be whole. The mean is successes (1 - probability) / probability.</summary>
    public static Dist NegativeBinomial(Expr successes, Expr probability) => Family<NegativeBinomialDensity>(
        nameof(NegativeBinomial), [successes, probability], Interval.Counts, (p, rng) => rng.Poisson(rng.Gamma(p[0], 1) * (1 - p[1]) / p[1]),
        ((x, p) => Incomplete.LogBeta(p[1], p[0], x + 1), (x, p) => Incomplete.LogBeta(1 - p[1], x + 1, p[0])));

    /// <summary>An index from 0, in proportion to a vector of weights. A matrix has a row of weights for each element.</summary>
    public static Dist Categorical(Expr weights) => new CategoricalDist(nameof(Categorical), weights, inLogs: false);

    /// <summary>An index from 0, in proportion to the exp of a vector of log weights. A matrix has a row for each element.</summary>
    public static Dist CategoricalLog(Expr logWeights) => new CategoricalDist(nameof(CategoricalLog), logWeights, inLogs: true);

    internal static Interval UpTo(Expr greatest) => Interval.Counts with { Upper = greatest };

    /// <summary>Written out, so that the factorials of data are computed once.</summary>
    private static Expr PoissonFormula(Expr x, Expr logMean) => x * logMean - Exp(logMean) - LogGamma(x + 1);
}
