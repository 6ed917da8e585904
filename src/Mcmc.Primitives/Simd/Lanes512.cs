using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Eight lanes. The runtime's own interface over vector widths is not public, so each width is spelt out.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> _v = value;

    public static int Count { [MethodImpl(AggressiveInlining)] get => 8; }

    [MethodImpl(AggressiveInlining)] public static implicit operator Lanes512(double x) => new(Vector512.Create(x));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 x) => new(-x._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator ~(Lanes512 x) => new(~x._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator +(Lanes512 x, Lanes512 y) => new(x._v + y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator +(Lanes512 x, double y) => new(x._v + Vector512.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator +(double x, Lanes512 y) => new(Vector512.Create(x) + y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 x, Lanes512 y) => new(x._v - y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(Lanes512 x, double y) => new(x._v - Vector512.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator -(double x, Lanes512 y) => new(Vector512.Create(x) - y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator *(Lanes512 x, Lanes512 y) => new(x._v * y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator *(Lanes512 x, double y) => new(x._v * Vector512.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator *(double x, Lanes512 y) => new(Vector512.Create(x) * y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator /(Lanes512 x, Lanes512 y) => new(x._v / y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator /(Lanes512 x, double y) => new(x._v / Vector512.Create(y));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator /(double x, Lanes512 y) => new(Vector512.Create(x) / y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator &(Lanes512 x, Lanes512 y) => new(x._v & y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator |(Lanes512 x, Lanes512 y) => new(x._v | y._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator <(Lanes512 x, Lanes512 y) => new(Vector512.LessThan(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator >(Lanes512 x, Lanes512 y) => new(Vector512.GreaterThan(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator <=(Lanes512 x, Lanes512 y) => new(Vector512.LessThanOrEqual(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 operator >=(Lanes512 x, Lanes512 y) => new(Vector512.GreaterThanOrEqual(x._v, y._v));

    [MethodImpl(AggressiveInlining)] public static Lanes512 Equal(Lanes512 x, Lanes512 y) => new(Vector512.Equals(x._v, y._v));
    [MethodImpl(AggressiveInlining)]
    public static Lanes512 Where(Lanes512 mask, Lanes512 x, Lanes512 y) => new(Vector512.ConditionalSelect(mask._v, x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static bool Any(Lanes512 mask) => mask._v.ExtractMostSignificantBits() != 0;
    [MethodImpl(AggressiveInlining)] public static bool All(Lanes512 mask) => mask._v.ExtractMostSignificantBits() == 0b11111111;
    [MethodImpl(AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 x, Lanes512 y, Lanes512 z) => new(Vector512.MultiplyAddEstimate(x._v, y._v, z._v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Abs(Lanes512 x) => new(Vector512.Abs(x._v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Sqrt(Lanes512 x) => new(Vector512.Sqrt(x._v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 Floor(Lanes512 x) => new(Vector512.Floor(x._v));

    [MethodImpl(AggressiveInlining)] public static Lanes512 Load(ref readonly double source, nuint index) => new(Vector512.LoadUnsafe(in source, index));
    [MethodImpl(AggressiveInlining)]
    public static Lanes512 LoadMultiplyAdd(ref readonly double source, nuint index, Lanes512 y, Lanes512 z) =>
        new(Vector512.MultiplyAddEstimate(y._v, Vector512.LoadUnsafe(in source, index), z._v));
    [MethodImpl(AggressiveInlining)] public static void Store(Lanes512 x, ref double destination, nuint index) => x._v.StoreUnsafe(ref destination, index);
    [MethodImpl(AggressiveInlining)] public static double Sum(Lanes512 x) => Vector512.Sum(x._v);
    [MethodImpl(AggressiveInlining)] public static Lanes512 Lesser(Lanes512 x, Lanes512 y) => new(Vector512.MinNative(x._v, y._v));
    [MethodImpl(AggressiveInlining)] public static Lanes512 AddBits(Lanes512 x, Lanes512 y) => new((x._v.AsInt64() + y._v.AsInt64()).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes512 ShiftToExponent(Lanes512 x) => new((x._v.AsInt64() << 52).AsDouble());
    [MethodImpl(AggressiveInlining)] public static Lanes512 ShiftFromExponent(Lanes512 x) => new((x._v.AsInt64() >>> 52).AsDouble());
}
