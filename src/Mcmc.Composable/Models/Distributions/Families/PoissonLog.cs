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
            LogLikelihood = (y, p, _) => p[0] is { IsScalar: true, IsConstant: false } && y.Size > 1 && Logs.IsModest(y) ? PoissonLogOfTotal(y, p[0]) : null,
        }.Of(logMean);

    /// <summary>Written out, so that the factorials of data are computed once.</summary>
    private static Expr PoissonLogFormula(Expr x, Expr logMean)
    {
        // Where the mean has overflowed, the power must stay finite. A likelihood skips this, as a point with an infinite predictor is lost anyway.
        Expr capped = x.IsConstant && !logMean.IsConstant ? logMean : Min(logMean, 710);
        return Logs.OfCount<PoissonLogDensity>(Logs.OfPower(x, capped) - Exp(logMean) - LogGamma(x + 1), x, [logMean]);
    }

    /// <summary>Counts that share their mean matter only by their sum.</summary>
    private static Expr PoissonLogOfTotal(Expr y, Expr logMean) => Logs.OfPower(Sum(y), logMean) - y.Size * Exp(logMean) - Sum(LogGamma(y + 1));
}
