namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Poisson, by its mean. A mean of 0 always gives 0.</summary>
    public static Dist Poisson(Expr mean) =>
        new DistFamily(nameof(Poisson), DistParameter.NonNegative(nameof(mean)))
        {
            Support = _ => DistSupport.Counts,
            LogDensity = (x, p) => Algebra.PlainLog(p[0]) is { } logMean ? PoissonLog(logMean).Density(x) : DensityTerm.LogDensity<PoissonDensity>(x, p),
            Draw = (p, rng) => rng.Poisson(p[0]),
            LogCdf = (x, p) => Incomplete.LogUpperGamma(p[0], x + 1),
            LogTail = (x, p) => Incomplete.LogLowerGamma(p[0], x + 1),
        }.Of(mean);
}
