using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The uniform between two bounds.</summary>
    public static Dist Uniform(Expr lower, Expr upper) =>
        new DistFamily(nameof(Uniform), DistParameter.Real(nameof(lower)), DistParameter.Real(nameof(upper)))
        {
            Support = p => DistSupport.Between(p[0], p[1]),
            LogDensity = (_, p) => Logs.Half - Log(0.5 * p[1] - 0.5 * p[0]),
            Draw = (p, rng) => rng.Uniform(p[0], p[1]),
            LogCdf = (x, p) => Logs.OfShare(x - p[0], p[1] - x),
            LogTail = (x, p) => Logs.OfShare(p[1] - x, x - p[0]),
        }.Of(lower, upper);
}
