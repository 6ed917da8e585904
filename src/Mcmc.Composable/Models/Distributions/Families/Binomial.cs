namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The number of successes in so many trials.</summary>
    public static Dist Binomial(Expr trials, Expr probability) =>
        new DistFamily(nameof(Binomial), DistParameter.Count(nameof(trials)), DistParameter.Probability(nameof(probability)))
        {
            Support = p => DistSupport.Integers(0, p[0]),
            LogDensity = (x, p) => p[1].Code == Code.Sigmoid ? BinomialLogit(p[0], p[1].Args[0]).Density(x) : BinomialFormula(x, p),
            Draw = (p, rng) => rng.BinomialCount(p[0], p[1]),
            LogCdf = (x, p) => Incomplete.LogBeta(Chance.Of(p[1]).Complement, p[0] - x, x + 1),
            LogTail = (x, p) => Incomplete.LogBeta(Chance.Of(p[1]), x + 1, p[0] - x),
        }.Of(trials, probability);

    private static Expr BinomialFormula(Expr x, Expr[] p)
    {
        var chance = Chance.Of(p[1]);
        Expr plain = Logs.Within(chance.IsValid, chance.LogOf(x, p[0] - x)) + DensityTerm.LogDensity<BinomialCoefficient>(x, [p[0]]);
        return Logs.OfCount<BinomialDensity>(plain, x, p);
    }
}
