using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The inverse gamma, by shape and scale.</summary>
    public static Dist InverseGamma(Expr shape, Expr scale) =>
        new DistFamily(nameof(InverseGamma), DistParameter.Positive(nameof(shape)), DistParameter.Positive(nameof(scale)))
        {
            Support = _ => DistSupport.Positive,
            LogDensity = (x, p) => CarefulDensity<InverseGammaDensity>.Of(InverseGammaFormula(x, p[0], p[1]), x, p),
            Draw = (p, rng) => p[0] >= 1 ? Require.Positive(p[1], nameof(scale)) / rng.Gamma(p[0], 1) : Math.Exp(InverseGammaLogDraw(p, rng)),
            LogCdf = (x, p) => Incomplete.LogUpperGamma(p[0], p[1] / x, Log(p[1]) - Log(x)),
            LogTail = (x, p) => Incomplete.LogLowerGamma(p[0], p[1] / x, Log(p[1]) - Log(x)),
            LocationAndScale = p => (Log(p[1] / p[0]), 1 / Sqrt(p[0])),
            DrawCoordinate = InverseGammaLogDraw,
        }.Of(shape, scale);

    private static double InverseGammaLogDraw(ReadOnlySpan<double> p, Rng rng) => Math.Log(Require.Positive(p[1], "scale")) - rng.LogOfGamma(p[0]);

    /// <summary>It reads x through its log alone, as with a small shape much of the mass lies beyond the largest double.</summary>
    private static Expr InverseGammaFormula(Expr x, Expr shape, Expr scale) =>
        (-1 - shape) * Log(x) - Exp(Log(scale) - Log(x)) + GammaNormaliser(shape, scale);
}
