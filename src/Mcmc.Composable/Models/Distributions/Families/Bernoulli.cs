namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>Outcomes 0 or 1, by the probability of 1.</summary>
    public static Dist Bernoulli(Expr probability) =>
        new DistFamily(nameof(Bernoulli), DistParameter.Probability(nameof(probability)))
        {
            Support = _ => DistSupport.Integers(0, 1),
            LogDensity = (x, p) => p[0].Code == Code.Sigmoid ? BernoulliLogit(p[0].Args[0]).Density(x) : BernoulliFormula(x, p[0]),
            Draw = (p, rng) => rng.Bernoulli(p[0]) ? 1 : 0,
            LogTail = (_, p) => Chance.Of(p[0]).Log,
            LogLikelihood = (y, p, options) => p[0].Code == Code.Sigmoid ? BernoulliLogit(p[0].Args[0]).Shortcut(y, options) : null,
            LogCdf = (_, p) => Chance.Of(p[0]).LogRest,
        }.Of(probability);

    /// <summary>A parameter may bring its own logs. Anything else is served by one fused log.</summary>
    private static Expr BernoulliFormula(Expr x, Expr probability) => CarriedLogs.MayCarry(probability) && Chance.Of(probability) is var chance
        ? Logs.Within(chance.IsValid, Expr.Where(x, chance.Log, chance.LogRest))
        : DensityTerm.LogDensity<BernoulliDensity>(x, [probability]);
}
