using System.Runtime.CompilerServices;
using static System.BitConverter;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>One lane: for single values, the ends of spans, and processors without SIMD.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes64(double value) : ILanes<Lanes64>
{
    public readonly double Value = value;

    public static int Count { [MethodImpl(AggressiveInlining)] get => 1; }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes64(double x) => new(x);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator -(Lanes64 x) => new(-x.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator ~(Lanes64 x) => FromBits(~Bits(x));
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator +(Lanes64 x, Lanes64 y) => new(x.Value + y.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator +(Lanes64 x, double y) => new(x.Value + y);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator +(double x, Lanes64 y) => new(x + y.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator -(Lanes64 x, Lanes64 y) => new(x.Value - y.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator -(Lanes64 x, double y) => new(x.Value - y);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator -(double x, Lanes64 y) => new(x - y.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator *(Lanes64 x, Lanes64 y) => new(x.Value * y.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator *(Lanes64 x, double y) => new(x.Value * y);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator *(double x, Lanes64 y) => new(x * y.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator /(Lanes64 x, Lanes64 y) => new(x.Value / y.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator /(Lanes64 x, double y) => new(x.Value / y);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator /(double x, Lanes64 y) => new(x / y.Value);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator &(Lanes64 x, Lanes64 y) => FromBits(Bits(x) & Bits(y));
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator |(Lanes64 x, Lanes64 y) => FromBits(Bits(x) | Bits(y));
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator <(Lanes64 x, Lanes64 y) => FromBits(x.Value < y.Value ? -1 : 0);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator >(Lanes64 x, Lanes64 y) => FromBits(x.Value > y.Value ? -1 : 0);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator <=(Lanes64 x, Lanes64 y) => FromBits(x.Value <= y.Value ? -1 : 0);
    [MethodImpl(AggressiveInlining)] public static Lanes64 operator >=(Lanes64 x, Lanes64 y) => FromBits(x.Value >= y.Value ? -1 : 0);

    [MethodImpl(AggressiveInlining)] public static Lanes64 Equal(Lanes64 x, Lanes64 y) => FromBits(x.Value == y.Value ? -1 : 0);
    [MethodImpl(AggressiveInlining)] public static Lanes64 Where(Lanes64 mask, Lanes64 x, Lanes64 y) => new(Bits(mask) < 0 ? x.Value : y.Value);
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes64 mask) => Bits(mask) < 0;
    [MethodImpl(AggressiveInlining)] public static bool All(Lanes64 mask) => Bits(mask) < 0;
    [MethodImpl(AggressiveInlining)]
    public static Lanes64 MultiplyAdd(Lanes64 x, Lanes64 y, Lanes64 z) => new(double.MultiplyAddEstimate(x.Value, y.Value, z.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes64 Abs(Lanes64 x) => new(Math.Abs(x.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes64 Sqrt(Lanes64 x) => new(Math.Sqrt(x.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes64 Floor(Lanes64 x) => new(Math.Floor(x.Value));

    [MethodImpl(AggressiveInlining)] public static Lanes64 Load(ref readonly double source, nuint index) => new(Unsafe.Add(ref Unsafe.AsRef(in source), index));
    [MethodImpl(AggressiveInlining)]
    public static Lanes64 LoadMultiplyAdd(ref readonly double source, nuint index, Lanes64 y, Lanes64 z) =>
        MultiplyAdd(Load(in source, index), y, z);
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes64 x, ref double destination, nuint index) => Unsafe.Add(ref destination, index) = x.Value;
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes64 x) => x.Value;
    [MethodImpl(AggressiveInlining)] public static Lanes64 Lesser(Lanes64 x, Lanes64 y) => new(double.MinNative(x.Value, y.Value));
    [MethodImpl(AggressiveInlining)] public static Lanes64 AddBits(Lanes64 x, Lanes64 y) => FromBits(Bits(x) + Bits(y));
    [MethodImpl(AggressiveInlining)] public static Lanes64 ShiftToExponent(Lanes64 x) => FromBits(Bits(x) << 52);
    [MethodImpl(AggressiveInlining)] public static Lanes64 ShiftFromExponent(Lanes64 x) => FromBits(Bits(x) >>> 52);

    [MethodImpl(AggressiveInlining)] private static long Bits(Lanes64 x) => DoubleToInt64Bits(x.Value);
    [MethodImpl(AggressiveInlining)] private static Lanes64 FromBits(long bits) => new(Int64BitsToDouble(bits));
}
