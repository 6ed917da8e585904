using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class Lanes
{
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const double TwoToThe52 = 4503599627370496;
    private const long RootHalfBits = 0x3FE6A09E667F3BCD;
    private const long OneBits = 0x3FF0000000000000;
    private const long FractionBits = 0x000FFFFFFFFFFFFF;

    /// <summary>The natural logarithm: minus infinity at zero, and NaN below.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T>
    {
        if (typeof(T) == typeof(Lanes64))
        {
            return Math.Log(T.Sum(x));
        }

        return T.All((x >= SmallestNormal) & (x <= double.MaxValue)) ? OrdinaryLog<T>(x, 0.0) : ExtremeLog(x);
    }

    /// <summary>log(1 + x), accurate near zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log1p<T>(T x)
        where T : struct, ILanes<T>
    {
        // What rounding 1 + x lost is put back to first order. The quotient is NaN only where the log is infinite.
        T sum = 1.0 + x;
        T lost = (x - (sum - 1.0)) / sum;
        return Log(sum) + (lost & T.Equal(lost, lost));
    }

    /// <summary>log(1 + exp(x)), which neither overflows nor loses a small result.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log1pExp<T>(T x)
        where T : struct, ILanes<T> => (x & (x > 0.0)) + Log1pOfFraction(Exp(-T.Abs(x)));

    /// <summary>log(1 + x) for x from 0 to 1, as 2 atanh(x / (2 + x)).</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T Log1pOfFraction<T>(T x)
        where T : struct, ILanes<T>
    {
        T s = x / (2.0 + x);
        T z = s * s;
        T z2 = z * z;
        T z4 = z2 * z2;
        T low = T.MultiplyAdd(z2, T.MultiplyAdd(z, 0.22222222717427864, 0.2857142856710876), T.MultiplyAdd(z, 0.40000000000014585, 0.6666666666666666));
        T middle = T.MultiplyAdd(z2, T.MultiplyAdd(z, 0.12001072809590713, 0.13314144209654935), T.MultiplyAdd(z, 0.15385570064958623, 0.18181789436132859));
        T high = T.MultiplyAdd(z, 0.1616404561194353, 0.08800738486144674);
        return T.MultiplyAdd(s, T.MultiplyAdd(z, T.MultiplyAdd(z4, T.MultiplyAdd(z4, high, middle), low), -x), x);
    }

    /// <summary>log(x) + shift log 2, for a positive normal x.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T OrdinaryLog<T>(T x, T shift)
        where T : struct, ILanes<T>
    {
        // x = 2^k (1 + f), with 1 + f between sqrt(1/2) and sqrt(2).
        T moved = T.AddBits(x, BitConverter.Int64BitsToDouble(OneBits - RootHalfBits));
        T k = (T.ShiftFromExponent(moved) | TwoToThe52) - (TwoToThe52 + 1023 - shift);
        T f = T.AddBits(moved & BitConverter.Int64BitsToDouble(FractionBits), BitConverter.Int64BitsToDouble(RootHalfBits)) - 1.0;

        // log(1 + f) = 2 atanh(s) = 2 s + s^3 P(s^2), and 2 s = f - s f keeps the rounding of s out of the leading term.
        T s = f / (2.0 + f);
        T z = s * s;
        T z2 = z * z;
        T low = T.MultiplyAdd(z2, T.MultiplyAdd(z, 0.22222211130560726, 0.28571428626001427), T.MultiplyAdd(z, 0.3999999999989945, 0.666666666666667));
        T high = T.MultiplyAdd(z2, 0.14616576421644387, T.MultiplyAdd(z, 0.15331711346672997, 0.18182889433757515));
        T rest = T.MultiplyAdd(s, T.MultiplyAdd(z, T.MultiplyAdd(z2 * z2, high, low), -f), k * Log2Low);
        return T.MultiplyAdd(k, Log2High, f + rest);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static T ExtremeLog<T>(T x)
        where T : struct, ILanes<T>
    {
        T subnormal = x < SmallestNormal;
        T log = OrdinaryLog(T.Where(subnormal, x * TwoToThe52, x), subnormal & -52.0);
        T limit = T.Where(T.Equal(x, 0.0), double.NegativeInfinity, T.Where(x > 0.0, x, double.NaN));
        return T.Where((x > 0.0) & (x <= double.MaxValue), log, limit);
    }
}
