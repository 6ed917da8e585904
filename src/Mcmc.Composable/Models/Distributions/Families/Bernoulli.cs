using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>Outcomes 0 or 1, by the probability of 1.</summary>
    public static Dist Bernoulli(Expr probability) =>
        new DistFamily(nameof(Bernoulli), DistParameter.Probability(nameof(probability)))
        {
            Support = _ => DistSupport.Integers(0, 1),
            LogDensity = (x, p) => p[0].Code == Code.Sigmoid ? BernoulliLogit(p[0].Args[0]).Density(x) : DensityTerm.LogDensity<BernoulliDensity>(x, p),
            Draw = (p, rng) => rng.Bernoulli(p[0]) ? 1 : 0,
            LogTail = (_, p) => Log(p[0]),
            LogLikelihood = (y, p, options) => p[0].Code == Code.Sigmoid ? BernoulliLogit(p[0].Args[0]).Shortcut(y, options) : null,
        }.Of(probability);
}
