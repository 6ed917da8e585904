namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The failures before the first success: 0, 1, 2 and so on. The mean is (1 - probability) / probability.</summary>
    public static Dist Geometric(Expr probability) =>
        new DistFamily(nameof(Geometric), DistParameter.Probability(nameof(probability)))
        {
            Support = _ => DistSupport.Counts,
            LogDensity = (x, p) => Logs.Within(Chance.Of(p[0]).IsValid, Chance.Of(p[0]).LogOf(1, x)),
            Draw = (p, rng) => Math.Floor(rng.Exponential() / Math.Abs(Special.Log1p(-Require.Probability(p[0], nameof(probability))))),
            LogTail = (x, p) => (x + 1) * Chance.Of(p[0]).LogRest,
        }.Of(probability);
}
