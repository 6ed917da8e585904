using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Weibull, by shape and scale.</summary>
    public static Dist Weibull(Expr shape, Expr scale) =>
        new DistFamily(nameof(Weibull), DistParameter.Positive(nameof(shape)), DistParameter.Positive(nameof(scale)))
        {
            Support = _ => DistSupport.Positive,
            LogDensity = DensityTerm.LogDensity<WeibullDensity>,
            Draw = (p, rng) => p[1] * Math.Pow(rng.Exponential(), 1 / p[0]),
            LogTail = (x, p) => -Exp(p[0] * (Log(x) - Log(p[1]))),
        }.Of(shape, scale);
}
