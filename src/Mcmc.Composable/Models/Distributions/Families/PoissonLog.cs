using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Poisson, by the log of its mean.</summary>
    public static Dist PoissonLog(Expr logMean) =>
        new DistFamily(nameof(PoissonLog), DistParameter.Link(nameof(logMean)))
        {
            Support = _ => DistSupport.Counts,
            LogDensity = (x, p) => PoissonLogFormula(x, LinearForm.Fuse(p[0])),
            Draw = (p, rng) => rng.PoissonCount(Math.Exp(p[0])),
            LogCdf = (x, p) => Incomplete.LogUpperGamma(x + 1, Exp(p[0]), p[0]),
            LogTail = (x, p) => Incomplete.LogLowerGamma(x + 1, Exp(p[0]), p[0]),
            LogLikelihood = (y, p, _) => p[0].IsScalar && Logs.IsModest(y) ? PoissonLogOfTotal(y, p[0]) : null,
        }.Of(logMean);

    private static Expr PoissonLogFormula(Expr x, Expr logMean) =>
        Logs.OfCount<PoissonLogDensity>(DensityTerm.LogDensity<PoissonLogKernel>(x, [logMean]) - LogGamma(x + 1), x, [logMean]);

    /// <summary>Counts that share their mean matter only by their sum.</summary>
    private static Expr? PoissonLogOfTotal(Expr y, Expr logMean) => y.Size == 0
        ? null
        : y.Size * DensityTerm.LogDensity<PoissonLogKernel>(Mean(y), [logMean]) - Sum(LogGamma(y + 1));
}
