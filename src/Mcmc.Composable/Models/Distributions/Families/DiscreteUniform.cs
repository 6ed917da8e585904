using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>Each whole number from lower to upper, both included, as likely as any other.</summary>
    public static Dist DiscreteUniform(Expr lower, Expr upper) =>
        new DistFamily(nameof(DiscreteUniform), DistParameter.Whole(nameof(lower)), DistParameter.Whole(nameof(upper)))
        {
            Support = p => DistSupport.Integers(p[0], p[1]),
            LogDensity = (_, p) => -Log1p(p[1] - p[0]),
            Draw = (p, rng) => Require.NonNegative(p[1] - p[0], "upper - lower") < long.MaxValue
                ? p[0] + rng.Below((ulong)(p[1] - p[0]) + 1)
                : Math.Floor(rng.Uniform(p[0], p[1])),
            LogCdf = (x, p) => Logs.OfShare(x - p[0] + 1, p[1] - x),
            LogTail = (x, p) => Logs.OfShare(p[1] - x, x - p[0] + 1),
        }.Of(lower, upper);
}
