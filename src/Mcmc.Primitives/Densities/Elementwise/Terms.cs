using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Terms that several densities share.</summary>
internal static class Terms
{
    /// <summary>The value where the mask holds, and minus infinity elsewhere.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Within<T>(T mask, T value)
        where T : struct, ILanes<T> => T.Where(mask, value, double.NegativeInfinity);

    [MethodImpl(AggressiveInlining)]
    public static T IsPositive<T>(T x)
        where T : struct, ILanes<T> => (x > 0.0) & (x <= double.MaxValue);

    [MethodImpl(AggressiveInlining)]
    public static T IsProbability<T>(T x)
        where T : struct, ILanes<T> => (x >= 0.0) & (x <= 1.0);

    /// <summary>A product that is zero when the power is, even if the log is infinite, since 0^0 = 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Times<T>(T power, T log)
        where T : struct, ILanes<T> => (power * log) & ~T.Equal(power, 0.0);

    /// <summary>The scale term of a location-scale family whose scale is b: constant - log b.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Sums<T> InverseScale<T>(T scale, double constant, out T inverse)
        where T : struct, ILanes<T>
    {
        inverse = 1.0 / scale;
        return new() { Value = Within(scale > 0.0, constant - Lanes.Log(scale)), B = -inverse };
    }

    /// <summary>The kernel of such a family, from its value at z = (x - a) / b and the derivative there.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Sums<T> Standardised<T>(T value, T z, T slope, T inverse)
        where T : struct, ILanes<T>
    {
        T dx = slope * inverse;
        return new() { Value = value, X = dx, A = -dx, B = -dx * z };
    }

    /// <summary>The shape term of the gamma and inverse gamma: -log Gamma(a).</summary>
    [MethodImpl(AggressiveInlining)]
    public static Sums<T> InverseGammaFunction<T>(T shape, bool gradient)
        where T : struct, ILanes<T> => new() { Value = -Lanes.LogGamma(shape), A = gradient ? -Lanes.Digamma(shape) : default };

    /// <summary>Their scale term: a log b.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Sums<T> Power<T>(T a, T b)
        where T : struct, ILanes<T>
    {
        T log = Lanes.Log(b);
        return new() { Value = Within(IsPositive(b), a * log), A = log, B = a / b };
    }

    /// <summary>log(1 + z^2 / divisor) for z = distance * inverse, also where z or its square overflows.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log1pSquare<T>(T distance, T inverse, T divisor)
        where T : struct, ILanes<T>
    {
        T z = distance * inverse;
        T ratio = z * z / divisor;
        T log = Lanes.Log1p(ratio);
        return T.Any(ratio > double.MaxValue) ? WithoutSquaring(distance, inverse, divisor, log) : log;
    }

    /// <summary>log(Gamma(r + k) / (Gamma(r) k!)), and minus infinity unless k is a count. Only one of the two may be huge.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static T LogMultichoose<T>(T r, T k)
        where T : struct, ILanes<T> =>
        Within(Lanes.IsCount(k), T.All(k < Factorials.Count)
            ? Lanes.LogRisingFactorial(r, k) - Lanes.LogFactorial(k)
            : -Lanes.LogBeta(r, k + 1.0) - Lanes.Log(r + k));

    /// <summary>log (n choose k), and minus infinity unless k is a count up to the count n.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static T LogChoose<T>(T n, T k)
        where T : struct, ILanes<T>
    {
        T valid = Lanes.IsCount(n) & Lanes.IsCount(k) & (k <= n);
        T fewer = T.Where(k < n - k, k, n - k);
        T falling = T.All(n < Factorials.Count)
            ? Lanes.LogFactorial(n) - Lanes.LogFactorial(n - fewer)
            : Lanes.LogRisingFactorial(n - fewer + 1.0, fewer);
        return Within(valid, falling - Lanes.LogFactorial(fewer));
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static T WithoutSquaring<T>(T distance, T inverse, T divisor, T log)
        where T : struct, ILanes<T>
    {
        T logZ = Lanes.Log(T.Abs(distance)) + Lanes.Log(inverse);
        return T.Where(log > double.MaxValue, Lanes.Log1pExp(2.0 * logZ - Lanes.Log(divisor)), log);
    }
}
