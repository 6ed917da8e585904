using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Two lanes. The runtime's own interface over vector widths is not public, so each width is spelt out.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> _v = value;

    public static int Count { [MethodImpl(AggressiveInlining)] get => 2; }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes128(double x) => new(Vector128.Create(x));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 x) => new(-x._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator ~(Lanes128 x) => new(~x._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator +(Lanes128 x, Lanes128 y) => new(x._v + y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator +(Lanes128 x, double y) => new(x._v + Vector128.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator +(double x, Lanes128 y) => new(Vector128.Create(x) + y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 x, Lanes128 y) => new(x._v - y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(Lanes128 x, double y) => new(x._v - Vector128.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator -(double x, Lanes128 y) => new(Vector128.Create(x) - y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator *(Lanes128 x, Lanes128 y) => new(x._v * y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator *(Lanes128 x, double y) => new(x._v * Vector128.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator *(double x, Lanes128 y) => new(Vector128.Create(x) * y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator /(Lanes128 x, Lanes128 y) => new(x._v / y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator /(Lanes128 x, double y) => new(x._v / Vector128.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator /(double x, Lanes128 y) => new(Vector128.Create(x) / y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator &(Lanes128 x, Lanes128 y) => new(x._v & y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator |(Lanes128 x, Lanes128 y) => new(x._v | y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator <(Lanes128 x, Lanes128 y) => new(Vector128.LessThan(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator >(Lanes128 x, Lanes128 y) => new(Vector128.GreaterThan(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator <=(Lanes128 x, Lanes128 y) => new(Vector128.LessThanOrEqual(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 operator >=(Lanes128 x, Lanes128 y) => new(Vector128.GreaterThanOrEqual(x._v, y._v));

    [MethodImpl(AggressiveInlining)] public static Lanes128 Equal(Lanes128 x, Lanes128 y) => new(Vector128.Equals(x._v, y._v));
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 Where(Lanes128 mask, Lanes128 x, Lanes128 y) => new(Vector128.ConditionalSelect(mask._v, x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes128 mask) => mask._v.ExtractMostSignificantBits() != 0;
    [MethodImpl(AggressiveInlining)] public static bool All(Lanes128 mask) => mask._v.ExtractMostSignificantBits() == 0b11;
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 MultiplyAdd(Lanes128 x, Lanes128 y, Lanes128 z) => new(Vector128.MultiplyAddEstimate(x._v, y._v, z._v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Abs(Lanes128 x) => new(Vector128.Abs(x._v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Sqrt(Lanes128 x) => new(Vector128.Sqrt(x._v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 Floor(Lanes128 x) => new(Vector128.Floor(x._v));

    [MethodImpl(AggressiveInlining)] public static Lanes128 Load(ref readonly double source, nuint index) => new(Vector128.LoadUnsafe(in source, index));
    [MethodImpl(AggressiveInlining)]
    public static Lanes128 LoadMultiplyAdd(ref readonly double source, nuint index, Lanes128 y, Lanes128 z) =>
        new(Vector128.MultiplyAddEstimate(y._v, Vector128.LoadUnsafe(in source, index), z._v));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes128 x, ref double destination, nuint index) => x._v.StoreUnsafe(ref destination, index);
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes128 x) => Vector128.Sum(x._v);
    [MethodImpl(AggressiveInlining)] public static Lanes128 Lesser(Lanes128 x, Lanes128 y) => new(Vector128.MinNative(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes128 AddBits(Lanes128 x, Lanes128 y) => new((x._v.AsInt64() + y._v.AsInt64()).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes128 ShiftToExponent(Lanes128 x) => new((x._v.AsInt64() << 52).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes128 ShiftFromExponent(Lanes128 x) => new((x._v.AsInt64() >>> 52).AsDouble());
}
