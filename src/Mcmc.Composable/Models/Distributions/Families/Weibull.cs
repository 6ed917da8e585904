using static Mcmc.Expr;

namespace Mcmc;

public abstract partial class Dist
{
    /// <summary>The Weibull, by shape and scale.</summary>
    public static Dist Weibull(Expr shape, Expr scale) =>
        new DistFamily(nameof(Weibull), DistParameter.Positive(nameof(shape)), DistParameter.Positive(nameof(scale)))
        {
            Support = _ => DistSupport.Positive,
            LogDensity = WeibullFormula,
            Draw = (p, rng) => p[0] >= 1 ? p[1] * Math.Pow(rng.Exponential(), 1 / p[0]) : Math.Exp(WeibullLogDraw(p, rng)),
            LogTail = (x, p) => -Exp(p[0] * Logs.OfRatio(x, p[1])),
            LogCdf = (x, p) => Logs.OfEvent(p[0] * Logs.OfRatio(x, p[1])),
            DrawCoordinate = WeibullLogDraw,
        }.Of(shape, scale);

    private static Expr WeibullFormula(Expr x, Expr[] p)
    {
        Expr logRatio = Log(x) - Log(p[1]);
        return CarefulDensity<WeibullDensity>.Of(Logs.OfPower(p[0] - 1, logRatio) - Exp(p[0] * logRatio) + (Log(p[0]) - Log(p[1])), x, p);
    }

    private static double WeibullLogDraw(ReadOnlySpan<double> p, Rng rng) =>
        Math.Log(Require.Positive(p[1], "scale")) + Math.Log(rng.Exponential()) / Require.Positive(p[0], "shape");
}
