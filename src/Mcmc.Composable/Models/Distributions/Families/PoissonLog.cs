using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Poisson, by the log of its mean.</summary>
    public static Dist PoissonLog(Expr logMean) =>
        new DistFamily(nameof(PoissonLog), DistParameter.Real(nameof(logMean)))
        {
            Support = _ => DistSupport.Counts,
            LogDensity = (x, p) => PoissonFormula(x, LinearForm.Fuse(p[0])),
            Draw = (p, rng) => rng.Poisson(Math.Exp(p[0])),
            LogCdf = (x, p) => Incomplete.LogUpperGamma(Exp(p[0]), x + 1),
            LogTail = (x, p) => Incomplete.LogLowerGamma(Exp(p[0]), x + 1),
        }.Of(logMean);

    /// <summary>Written out, so that the factorials of data are computed once.</summary>
    private static Expr PoissonFormula(Expr x, Expr logMean) => x * logMean - Exp(logMean) - LogGamma(x + 1);
}
