using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// Functions of <see cref="ILanes{T}"/>, for formulas that are written once for every SIMD width.
/// <see cref="Special"/> has the same functions for numbers and spans, and states their accuracy.
/// </summary>
public static partial class Lanes
{
    // The polynomials of this class are Chebyshev interpolants computed to 60 digits, lowest power first.

    // log 2 in two parts. The first ends in zeros, so that its product with an exponent is exact.
    private const double Log2High = 0.6931471803691238;
    private const double Log2Low = 1.9082149292705877e-10;
    internal const double InverseLog2 = 1.4426950408889634;

    // Adding 1.5 * 2^52 rounds to a whole number, and leaves that number in the lowest bits.
    internal const double Rounder = 6755399441055744;

    /// <summary>Within this distance of zero, exp is a normal number.</summary>
    internal const double OrdinaryExpLimit = 708;

    /// <summary>e to the power x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T>
    {
        if (typeof(T) == typeof(Lanes64))
        {
            return Math.Exp(T.Sum(x));
        }

        return T.All(T.Abs(x) <= OrdinaryExpLimit) ? OrdinaryExp(x) : ExtremeExp(x);
    }

    /// <summary>exp(x) - 1, accurate near zero.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static T Expm1<T>(T x)
        where T : struct, ILanes<T>
    {
        T reduced = ReducedExpm1(Clamp(x, -40, 710), out T rounded);

        // 2^n (1 + reduced) - 1, halved throughout because 2^n alone may overflow.
        T half = T.AddBits(T.ShiftToExponent(rounded), 0.5);
        return T.Where(T.Equal(rounded, Rounder), reduced, 2.0 * T.MultiplyAdd(half, reduced, half - 0.5));
    }

    /// <summary>1 / (1 + exp(-x)), the inverse of the logit.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Sigmoid<T>(T x)
        where T : struct, ILanes<T>
    {
        T small = Exp(-T.Abs(x));
        return T.Where(x < 0.0, small, 1.0) / (1.0 + small);
    }

    /// <summary>exp(x), for x within <see cref="OrdinaryExpLimit"/> of zero.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T OrdinaryExp<T>(T x)
        where T : struct, ILanes<T>
    {
        T reduced = ReducedExpm1(x, out T rounded);
        return T.AddBits(reduced + 1.0, T.ShiftToExponent(rounded));
    }

    /// <summary>Keeps NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T Clamp<T>(T x, double lower, double upper)
        where T : struct, ILanes<T> => T.Where(x < lower, lower, T.Where(x > upper, upper, x));

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static T ExtremeExp<T>(T x)
        where T : struct, ILanes<T>
    {
        // 2^n is applied as two factors, so that the last product overflows or underflows as exp does.
        // Lanes that underflow to zero are left out of it, as processors are slow to underflow.
        T vanishes = x < -746.0;
        T reduced = ReducedExpm1(T.Where(vanishes, 0.0, Clamp(x, -746, 710)), out T rounded);
        T n = rounded - Rounder;
        T half = T.Floor(0.5 * n);
        return T.Where(vanishes, 0.0, (reduced + 1.0) * PowerOfTwo(half) * PowerOfTwo(n - half));
    }

    [MethodImpl(AggressiveInlining)]
    private static T PowerOfTwo<T>(T n)
        where T : struct, ILanes<T> => T.AddBits(T.ShiftToExponent(n + Rounder), 1.0);

    /// <summary>exp(r) - 1, where x = n log 2 + r, |r| is at most log(2) / 2, and rounded is n + <see cref="Rounder"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T ReducedExpm1<T>(T x, out T rounded)
        where T : struct, ILanes<T>
    {
        rounded = T.MultiplyAdd(x, InverseLog2, Rounder);
        T n = rounded - Rounder;
        T r = T.MultiplyAdd(n, -Log2Low, T.MultiplyAdd(n, -Log2High, x));

        // (exp(r) - 1 - r) / r^2 by Estrin's scheme, whose products do not wait for one another.
        T r2 = r * r;
        T r4 = r2 * r2;
        T low = T.MultiplyAdd(r2, T.MultiplyAdd(r, 0.008333333333330063, 0.041666666666624136), T.MultiplyAdd(r, 0.16666666666666669, 0.5000000000000001));
        T powers4And5 = T.MultiplyAdd(r, 0.00019841269863050506, 0.001388888891720967);
        T middle = T.MultiplyAdd(r2, T.MultiplyAdd(r, 2.7557268464831627e-06, 2.4801521302241082e-05), powers4And5);
        T high = T.MultiplyAdd(r, 2.510038319586702e-08, 2.7620085455018414e-07);
        return T.MultiplyAdd(r2, T.MultiplyAdd(r4, T.MultiplyAdd(r4, high, middle), low), r);
    }
}
