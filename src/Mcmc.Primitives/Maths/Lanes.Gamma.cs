using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class Lanes
{
    internal const double LogRootTwoPi = 0.9189385332046728;

    // From here on the asymptotic series reach full precision.
    internal const double Asymptotic = 10;

    // log Gamma(2 + t) / t, for t from -1/2 to 1/2.
    private static ReadOnlySpan<double> LogGammaNearTwo =>
    [
        0.42278433509846713, 0.3224670334241132, -0.06735230105319563, 0.02058080842778338,
        -0.007385551028935545, 0.002890510330865901, -0.0011927539009983087, 0.0005096695196526673,
        -0.00022315497746292723, 9.945761692157133e-05, -4.4923727564247656e-05, 2.050601970174762e-05,
        -9.45628851510172e-06, 4.3828545383846665e-06, -1.9743106888421067e-06, 9.242852225162277e-07,
        -5.811277768921246e-07, 2.7475390051909663e-07,
    ];

    // B(2k) / (2k (2k - 1)) and B(2k) / 2k for k = 1, 2, ..., where B are the Bernoulli numbers.
    private static ReadOnlySpan<double> StirlingSeries =>
        [1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156, -3617.0 / 122400];

    private static ReadOnlySpan<double> DigammaSeries =>
        [1.0 / 12, -1.0 / 120, 1.0 / 252, -1.0 / 240, 1.0 / 132, -691.0 / 32760, 1.0 / 12, -3617.0 / 8160];

    /// <summary>The log of the gamma function: infinity at zero, and NaN below.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static T LogGamma<T>(T x)
        where T : struct, ILanes<T>
    {
        // Single values are mostly a prior's constants, and those are mostly whole.
        if (typeof(T) == typeof(Lanes64))
        {
            int whole = double.ConvertToIntegerNative<int>(T.Sum(x));
            if (whole == T.Sum(x) && whole is >= 1 and <= Factorials.Count)
            {
                return Factorials.Logs[whole - 1];
            }
        }

        T small = x < Asymptotic;
        T result = T.Any(small) ? SmallLogGamma(T.Where(small, x, 2.0)) : default;
        if (!T.All(small))
        {
            T large = T.Where(small, Asymptotic, x);
            T stirling = T.MultiplyAdd(large - 0.5, Log(large) - 1.0, StirlingRemainder(large) + (LogRootTwoPi - 0.5));
            result = T.Where(small, result, stirling);
        }

        return result;
    }

    /// <summary>The derivative of <see cref="LogGamma"/>: minus infinity at zero, and NaN below.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static T Digamma<T>(T x)
        where T : struct, ILanes<T>
    {
        // digamma(x) = digamma(x + 1) - 1 / x. The reciprocals are added as one fraction, which needs one division.
        T z = T.Where(x < 0.0, double.NaN, T.Abs(x));
        T numerator = 0.0, denominator = 1.0;
        for (T small = z < Asymptotic; T.Any(small); small = z < Asymptotic)
        {
            T factor = T.Where(small, z, 1.0);
            numerator = T.MultiplyAdd(numerator, factor, denominator & small);
            denominator *= factor;
            z += small & 1.0;
        }

        T inverse = 1.0 / z;
        T square = inverse * inverse;
        return Log(z) - T.MultiplyAdd(square, Polynomial(square, DigammaSeries), 0.5 * inverse) - numerator / denominator;
    }

    /// <summary>digamma(x + step) - digamma(x) for x above zero and step from zero, without cancellation when x is huge.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    internal static T DigammaRise<T>(T x, T step)
        where T : struct, ILanes<T>
    {
        T sum = x + step;
        T large = x >= Asymptotic;
        T result = T.All(large) ? default : Digamma(sum) - Digamma(x);
        if (T.Any(large))
        {
            T ratio = step / x, before = 1.0 / (x * x), after = 1.0 / (sum * sum);
            T series = before * Polynomial(before, DigammaSeries) - after * Polynomial(after, DigammaSeries);
            result = T.Where(large, Log1p(ratio) + 0.5 * ratio / sum + series, result);
        }

        return result;
    }

    /// <summary>The mask of the lanes that hold 0, 1, 2, ...</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T IsCount<T>(T x)
        where T : struct, ILanes<T> => T.Equal(x - T.Floor(T.Abs(x)), 0.0);

    /// <summary>log k! where k is a count, and infinity elsewhere, which puts such a k outside a density's support.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    internal static T LogFactorial<T>(T k)
        where T : struct, ILanes<T>
    {
        T isCount = IsCount(k);
        if (!T.All(isCount & (k < Factorials.Count)))
        {
            return T.Where(isCount, LogGamma(k + 1.0), double.PositiveInfinity);
        }

        Span<double> lanes = MemoryMarshal.Cast<T, double>(new Span<T>(ref k));
        double[] logs = Factorials.Logs;
        foreach (ref double lane in lanes)
        {
            lane = logs[double.ConvertToIntegerNative<int>(lane)];
        }

        return k;
    }

    /// <summary>log Gamma(x + step) - log Gamma(x) for x above zero and step from zero, without cancellation when x is huge.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    internal static T LogRisingFactorial<T>(T x, T step)
        where T : struct, ILanes<T>
    {
        T sum = x + step;
        T large = x >= Asymptotic;
        T result = T.All(large) ? default : LogGamma(sum) - LogGamma(x);
        if (T.Any(large))
        {
            T leading = T.MultiplyAdd(x - 0.5, Log1p(step / x), step * (Log(sum) - 1.0));
            result = T.Where(large, leading + (StirlingRemainder(sum) - StirlingRemainder(x)), result);
        }

        return result;
    }

    /// <summary>The log of the beta function.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    internal static T LogBeta<T>(T a, T b)
        where T : struct, ILanes<T>
    {
        T ordered = a < b;
        T lesser = T.Where(ordered, a, b);
        return LogGamma(lesser) - LogRisingFactorial(T.Where(ordered, b, a), lesser);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static T SmallLogGamma<T>(T x)
        where T : struct, ILanes<T>
    {
        // x = whole + t, and Gamma(x + 1) = x Gamma(x) leads from there to 2 + t. The zeros at 1 and 2 are exact.
        T whole = T.Floor(x + 0.5);
        T t = x - whole;
        T product = T.Where(whole < 1.0, x * (x + 1.0), T.Where(whole < 2.0, x, 1.0));
        for (double j = 2; T.Any(whole > j); j++)
        {
            product *= T.Where(whole > j, t + j, 1.0);
        }

        T log = Log(product);
        return T.Where(x < 0.0, double.NaN, T.MultiplyAdd(t, Polynomial(t, LogGammaNearTwo), T.Where(whole < 2.0, -log, log)));
    }

    /// <summary>What Stirling's formula lacks of log Gamma(x), from <see cref="Asymptotic"/> on.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T StirlingRemainder<T>(T x)
        where T : struct, ILanes<T>
    {
        T inverse = 1.0 / x;
        return inverse * Polynomial(inverse * inverse, StirlingSeries);
    }

    /// <summary>Horner's rule on the even and the odd powers side by side. The number of coefficients is even.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Polynomial<T>(T x, ReadOnlySpan<double> coefficients)
        where T : struct, ILanes<T>
    {
        T square = x * x;
        T even = coefficients[^2], odd = coefficients[^1];
        for (int i = coefficients.Length - 4; i >= 0; i -= 2)
        {
            even = T.MultiplyAdd(even, square, coefficients[i]);
            odd = T.MultiplyAdd(odd, square, coefficients[i + 1]);
        }

        return T.MultiplyAdd(odd, x, even);
    }
}
