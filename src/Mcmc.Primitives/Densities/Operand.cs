using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// An argument of a log density: one number that serves every element, or one number for each. A number, an array,
/// a span or a <see cref="Vec{T}"/> converts to it by itself, without a copy. The default is the number zero.
/// </summary>
public readonly ref struct Operand
{
    /// <summary>One number for every element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Operand(double value) => Value = value;

    /// <summary>One number for each element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Operand(ReadOnlySpan<double> values)
    {
        Span = values;
        IsSpan = true;
    }

    internal bool IsSpan { get; }

    internal double Value { get; }

    internal ReadOnlySpan<double> Span { get; }

    /// <summary>How many numbers it holds, which is the length of its gradient.</summary>
    internal int Count => IsSpan ? Span.Length : 1;

    internal double this[int index] => IsSpan ? Span[index] : Value;

    /// <summary>One number for every element.</summary>
    public static implicit operator Operand(double value) => new(value);

    /// <summary>One number for every element. F# does not widen an int on its way here.</summary>
    public static implicit operator Operand(int value) => new(value);

    /// <summary>One number for each element.</summary>
    public static implicit operator Operand(double[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return new(values);
    }

    /// <summary>One number for each element.</summary>
    public static implicit operator Operand(ReadOnlySpan<double> values) => new(values);

    /// <summary>One number for each element.</summary>
    public static implicit operator Operand(Span<double> values) => new(values);

    /// <summary>One number for each element.</summary>
    public static implicit operator Operand(Vec<double> values) => new(values.Span);
}
