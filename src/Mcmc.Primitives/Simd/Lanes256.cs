using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Four lanes. The runtime's own interface over vector widths is not public, so each width is spelt out.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> _v = value;

    public static int Count { [MethodImpl(AggressiveInlining)] get => 4; }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes256(double x) => new(Vector256.Create(x));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 x) => new(-x._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator ~(Lanes256 x) => new(~x._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator +(Lanes256 x, Lanes256 y) => new(x._v + y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator +(Lanes256 x, double y) => new(x._v + Vector256.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator +(double x, Lanes256 y) => new(Vector256.Create(x) + y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 x, Lanes256 y) => new(x._v - y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(Lanes256 x, double y) => new(x._v - Vector256.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator -(double x, Lanes256 y) => new(Vector256.Create(x) - y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator *(Lanes256 x, Lanes256 y) => new(x._v * y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator *(Lanes256 x, double y) => new(x._v * Vector256.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator *(double x, Lanes256 y) => new(Vector256.Create(x) * y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator /(Lanes256 x, Lanes256 y) => new(x._v / y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator /(Lanes256 x, double y) => new(x._v / Vector256.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator /(double x, Lanes256 y) => new(Vector256.Create(x) / y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator &(Lanes256 x, Lanes256 y) => new(x._v & y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator |(Lanes256 x, Lanes256 y) => new(x._v | y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator <(Lanes256 x, Lanes256 y) => new(Vector256.LessThan(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator >(Lanes256 x, Lanes256 y) => new(Vector256.GreaterThan(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator <=(Lanes256 x, Lanes256 y) => new(Vector256.LessThanOrEqual(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 operator >=(Lanes256 x, Lanes256 y) => new(Vector256.GreaterThanOrEqual(x._v, y._v));

    [MethodImpl(AggressiveInlining)] public static Lanes256 Equal(Lanes256 x, Lanes256 y) => new(Vector256.Equals(x._v, y._v));
    [MethodImpl(AggressiveInlining)]
    public static Lanes256 Where(Lanes256 mask, Lanes256 x, Lanes256 y) => new(Vector256.ConditionalSelect(mask._v, x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes256 mask) => mask._v.ExtractMostSignificantBits() != 0;
    [MethodImpl(AggressiveInlining)] public static bool All(Lanes256 mask) => mask._v.ExtractMostSignificantBits() == 0b1111;
    [MethodImpl(AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 x, Lanes256 y, Lanes256 z) => new(Vector256.MultiplyAddEstimate(x._v, y._v, z._v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Abs(Lanes256 x) => new(Vector256.Abs(x._v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Sqrt(Lanes256 x) => new(Vector256.Sqrt(x._v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 Floor(Lanes256 x) => new(Vector256.Floor(x._v));

    [MethodImpl(AggressiveInlining)] public static Lanes256 Load(ref readonly double source, nuint index) => new(Vector256.LoadUnsafe(in source, index));
    [MethodImpl(AggressiveInlining)]
    public static Lanes256 LoadMultiplyAdd(ref readonly double source, nuint index, Lanes256 y, Lanes256 z) =>
        new(Vector256.MultiplyAddEstimate(y._v, Vector256.LoadUnsafe(in source, index), z._v));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes256 x, ref double destination, nuint index) => x._v.StoreUnsafe(ref destination, index);
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes256 x) => Vector256.Sum(x._v);
    [MethodImpl(AggressiveInlining)] public static Lanes256 Lesser(Lanes256 x, Lanes256 y) => new(Vector256.MinNative(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes256 AddBits(Lanes256 x, Lanes256 y) => new((x._v.AsInt64() + y._v.AsInt64()).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes256 ShiftToExponent(Lanes256 x) => new((x._v.AsInt64() << 52).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes256 ShiftFromExponent(Lanes256 x) => new((x._v.AsInt64() >>> 52).AsDouble());
}
