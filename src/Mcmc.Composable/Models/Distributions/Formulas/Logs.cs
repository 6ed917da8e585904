using static Mcmc.Expr;

namespace Mcmc;

/// <summary>Arithmetic on logs that keeps its digits at the edges.</summary>
internal static class Logs
{
    public const double Half = -0.6931471805599453;

    // Below this log of a hazard, 1 - exp(-hazard) is the hazard itself.
    private const double SlightLogHazard = -40;

    /// <summary>log(1 - exp(x)).</summary>
    public static Expr Complement(Expr x) => Where(x > Half, Log(-Expm1(x)), Log1p(-Exp(x)));

    /// <summary>log(exp(larger) - exp(smaller)).</summary>
    public static Expr Difference(Expr larger, Expr smaller) => larger + Complement(smaller - larger);

    /// <summary>One log tail, taken from the other where that is the lesser, so that a log near zero keeps its digits.</summary>
    public static Expr Sharpened(Expr tail, Expr other) => Where(other < Half, Log1p(-Exp(other)), tail);

    /// <summary>log(1 - exp(-hazard)), from the log of the hazard.</summary>
    public static Expr OfEvent(Expr logHazard) => Where(logHazard < SlightLogHazard, logHazard, Complement(-Exp(logHazard)));

    /// <summary>log(part / (part + other)).</summary>
    public static Expr OfShare(Expr part, Expr other) => -Log1pExp(Log(other) - Log(part));

    /// <summary>log(x / y), where they may be near each other, or too far apart to be divided.</summary>
    public static Expr OfRatio(Expr x, Expr y) => Where(Abs(x - y) < 0.5 * y, Log1p((x - y) / y), Log(x) - Log(y));

    /// <summary>log(upper - x), which keeps a small x below a bound of 1.</summary>
    public static Expr OfDistance(Expr x, Expr upper) => upper.Is(1) ? Log1p(-x) : Log(upper - x);

    /// <summary>The log of a power, with 0^0 = 1. Where data rule that case out, it is a plain product, which a sum absorbs.</summary>
    public static Expr OfPower(Expr exponent, Expr log) =>
        (exponent.IsConstant && !exponent.Values.Contains(0)) || (log.IsConstant && log.FirstNonFinite() < 0)
            ? exponent * log
            : Algebra.Apply(Code.Times, exponent, log);

    /// <summary>The log density where the condition holds, and minus infinity elsewhere.</summary>
    public static Expr Within(Expr condition, Expr logDensity) => Where(condition, logDensity, double.NegativeInfinity);

    /// <summary>A log density that is written out, with care for counts so large that its terms cancel. Small counts need none.</summary>
    public static Expr OfCount<TDensity>(Expr plain, Expr x, Expr[] parameters)
        where TDensity : struct, IDensity => IsModest(x) ? plain : CarefulDensity<TDensity>.Of(plain, x, parameters);

    /// <summary>log(Gamma(r + x) / (Gamma(r) x!)). Counts repeat, so where they are data that share r, each distinct one is computed once.</summary>
    public static Expr OfMultichoose(Expr r, Expr x)
    {
        if (x is not { IsConstant: true, Size: > 1 } || r is not { IsScalar: true, IsConstant: false })
        {
            return DensityTerm.LogDensity<Multichoose>(x, [r]);
        }

        double[] counts = x.Values.ToArray(), distinct = [.. counts.Distinct().Order()];
        int[] places = Array.ConvertAll(counts, count => Array.BinarySearch(distinct, count));
        return DensityTerm.LogDensity<Multichoose>(distinct, [r])[places].View(0, x.Shape);
    }

    /// <summary>Whether these are data, and small enough for the plain formulas.</summary>
    public static bool IsModest(Expr x) => x.IsConstant && !(x > SaddlePoint.PlainLimit).Values.Contains(1);
}
