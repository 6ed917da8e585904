using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The exponential, by rate.</summary>
    public static Dist Exponential(Expr rate) =>
        new DistFamily(nameof(Exponential), DistParameter.Positive(nameof(rate)))
        {
            Support = _ => DistSupport.NonNegative,
            LogDensity = (x, p) => Log(p[0]) - p[0] * x,
            Draw = (p, rng) => rng.Exponential(p[0]),
            LogTail = (x, p) => -p[0] * x,
            LogCdf = (x, p) => Logs.OfEvent(Log(p[0]) + Log(x)),
        }.Of(rate);
}
