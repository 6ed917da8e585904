namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The failures before so many successes, which need not be whole. The mean is successes (1 - probability) / probability.</summary>
    public static Dist NegativeBinomial(Expr successes, Expr probability) =>
        new DistFamily(nameof(NegativeBinomial), DistParameter.Positive(nameof(successes)), DistParameter.Probability(nameof(probability)))
        {
            Support = _ => DistSupport.Counts,
            LogDensity = NegativeBinomialFormula,
            Draw = (p, rng) => rng.PoissonCount(Math.Exp(rng.LogOfGamma(p[0]) - Math.Log(p[1]) + Special.Log1p(-p[1]))),
            LogCdf = (x, p) => Incomplete.LogBeta(Chance.Of(p[1]), p[0], x + 1),
            LogTail = (x, p) => Incomplete.LogBeta(Chance.Of(p[1]).Complement, x + 1, p[0]),
        }.Of(successes, probability);

    private static Expr NegativeBinomialFormula(Expr x, Expr[] p)
    {
        var chance = Chance.Of(p[1]);
        Expr plain = Logs.Within(chance.IsValid, chance.LogOf(p[0], x)) + Logs.OfMultichoose(p[0], x);
        return Logs.OfCount<NegativeBinomialDensity>(plain, x, p);
    }
}
