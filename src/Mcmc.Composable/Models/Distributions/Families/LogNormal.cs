using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The distribution whose log is normal with this mean and standard deviation.</summary>
    public static Dist LogNormal(Expr logMean, Expr logSd) =>
        new DistFamily(nameof(LogNormal), DistParameter.Real(nameof(logMean)), DistParameter.Positive(nameof(logSd)))
        {
            Support = _ => DistSupport.Positive,
            LogDensity = (x, p) => Normal(p[0], p[1]).Density(Log(x)) - Log(x),
            Draw = (p, rng) => Math.Exp(rng.Normal(p[0], p[1])),
            LogCdf = (x, p) => NormalLogCdf((Log(x) - p[0]) / p[1]),
            LogTail = (x, p) => NormalLogCdf((p[0] - Log(x)) / p[1]),
            LogLikelihood = (y, p, options) => Normal(p[0], p[1]).Shortcut(Log(y), options) is { } total ? total - Sum(Log(y)) : null,
            LocationAndScale = p => (p[0], p[1]),
            DrawCoordinate = (p, rng) => rng.Normal(p[0], p[1]),
        }.Of(logMean, logSd);
}
