using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Poisson, by its mean. A mean of 0 always gives 0.</summary>
    public static Dist Poisson(Expr mean) =>
        new DistFamily(nameof(Poisson), DistParameter.NonNegative(nameof(mean)))
        {
            Support = _ => DistSupport.Counts,
            LogDensity = (x, p) => Algebra.PlainLog(p[0]) is { } logMean ? PoissonLog(logMean).Density(x) : PoissonFormula(x, p[0]),
            Draw = (p, rng) => rng.PoissonCount(p[0]),
            LogCdf = (x, p) => Incomplete.LogUpperGamma(x + 1, p[0], Log(p[0])),
            LogTail = (x, p) => Incomplete.LogLowerGamma(x + 1, p[0], Log(p[0])),
            LogLikelihood = (y, p, options) => Algebra.PlainLog(p[0]) is { } logMean ? PoissonLog(logMean).Shortcut(y, options) : null,
        }.Of(mean);

    private static Expr PoissonFormula(Expr x, Expr mean)
    {
        Expr plain = Logs.Within((mean >= 0) * (mean < double.PositiveInfinity), Logs.OfPower(x, Log(mean)) - mean) - LogGamma(x + 1);
        return Logs.OfCount<PoissonDensity>(plain, x, [mean]);
    }
}
