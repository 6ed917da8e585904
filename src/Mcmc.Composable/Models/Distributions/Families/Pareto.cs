using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Pareto, whose chance of being above x is (minimum / x)^shape.</summary>
    public static Dist Pareto(Expr minimum, Expr shape) =>
        new DistFamily(nameof(Pareto), DistParameter.Positive(nameof(minimum)), DistParameter.Positive(nameof(shape)))
        {
            Support = p => DistSupport.Between(p[0], null),
            LogDensity = (x, p) => Log(p[1]) - Log(p[0]) - (p[1] + 1) * Logs.OfRatio(x, p[0]),
            Draw = (p, rng) => rng.Exponential(p[1]) is var log && log < 1 ? p[0] * Math.Exp(log) : Math.Exp(Math.Log(p[0]) + log),
            LogCdf = (x, p) => Logs.OfEvent(Log(p[1]) + Log(Logs.OfRatio(x, p[0]))),
            LogTail = (x, p) => -p[1] * Logs.OfRatio(x, p[0]),
        }.Of(minimum, shape);
}
