namespace Mcmc;

/// <summary>
/// One, two, four or eight doubles that are worked on at once. A formula written for a type parameter with this
/// constraint is compiled for every SIMD width; <see cref="Lanes"/> has exp, log and the like. A comparison gives a
/// mask, true or false in each lane and false for NaN, which <see cref="Where"/> uses in place of a branch.
/// </summary>
/// <typeparam name="T">The implementing type, which the library chooses for the processor.</typeparam>
public interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>The same number in every lane.</summary>
    static abstract implicit operator T(double x);

    /// <summary>The negation of each lane.</summary>
    static abstract T operator -(T x);

    /// <summary>The sum in each lane.</summary>
    static abstract T operator +(T x, T y);

    /// <summary>The sum in each lane.</summary>
    static abstract T operator +(T x, double y);

    /// <summary>The sum in each lane.</summary>
    static abstract T operator +(double x, T y);

    /// <summary>The difference in each lane.</summary>
    static abstract T operator -(T x, T y);

    /// <summary>The difference in each lane.</summary>
    static abstract T operator -(T x, double y);

    /// <summary>The difference in each lane.</summary>
    static abstract T operator -(double x, T y);

    /// <summary>The product in each lane.</summary>
    static abstract T operator *(T x, T y);

    /// <summary>The product in each lane.</summary>
    static abstract T operator *(T x, double y);

    /// <summary>The product in each lane.</summary>
    static abstract T operator *(double x, T y);

    /// <summary>The quotient in each lane.</summary>
    static abstract T operator /(T x, T y);

    /// <summary>The quotient in each lane.</summary>
    static abstract T operator /(T x, double y);

    /// <summary>The quotient in each lane.</summary>
    static abstract T operator /(double x, T y);

    /// <summary>The mask of the lanes where x is less than y.</summary>
    static abstract T operator <(T x, T y);

    /// <summary>The mask of the lanes where x is greater than y.</summary>
    static abstract T operator >(T x, T y);

    /// <summary>The mask of the lanes where x is at most y.</summary>
    static abstract T operator <=(T x, T y);

    /// <summary>The mask of the lanes where x is at least y.</summary>
    static abstract T operator >=(T x, T y);

    /// <summary>The opposite of a mask.</summary>
    static abstract T operator ~(T x);

    /// <summary>The lanes where both masks hold.</summary>
    static abstract T operator &(T x, T y);

    /// <summary>The lanes where either mask holds.</summary>
    static abstract T operator |(T x, T y);

    /// <summary>The mask of the lanes where x equals y.</summary>
    static abstract T Equal(T x, T y);

    /// <summary>x in the lanes where the mask holds, and y in the others.</summary>
    static abstract T Where(T mask, T x, T y);

    /// <summary>Whether the mask holds in some lane.</summary>
    static abstract bool Any(T mask);

    /// <summary>Whether the mask holds in every lane.</summary>
    static abstract bool All(T mask);

    /// <summary>x y + z, rounded once where the processor can.</summary>
    static abstract T MultiplyAdd(T x, T y, T z);

    /// <summary>The absolute value of each lane.</summary>
    static abstract T Abs(T x);

    /// <summary>The square root of each lane.</summary>
    static abstract T Sqrt(T x);

    /// <summary>Each lane rounded down to a whole number.</summary>
    static abstract T Floor(T x);

    /// <summary>Reads consecutive elements, with no bounds check and at any alignment.</summary>
    internal static abstract T Load(ref readonly double source, nuint index);

    /// <summary>The elements that <see cref="Load"/> reads, times y, plus z. Only in this form does the JIT make it one instruction.</summary>
    internal static abstract T LoadMultiplyAdd(ref readonly double source, nuint index, T y, T z);

    /// <summary>Writes consecutive elements, with no bounds check and at any alignment.</summary>
    internal static abstract void Store(T x, ref double destination, nuint index);

    /// <summary>The sum over the lanes.</summary>
    internal static abstract double Sum(T x);

    /// <summary>The lesser of two lanes in one instruction. What NaN gives depends on the processor.</summary>
    internal static abstract T Lesser(T x, T y);

    /// <summary>Adds the bit patterns as integers.</summary>
    internal static abstract T AddBits(T x, T y);

    /// <summary>Shifts the bit pattern left by 52.</summary>
    internal static abstract T ShiftToExponent(T x);

    /// <summary>Shifts the bit pattern right by 52, filling with zeros.</summary>
    internal static abstract T ShiftFromExponent(T x);
}
