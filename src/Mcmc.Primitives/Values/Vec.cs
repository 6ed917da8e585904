using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Makes immutable vectors.</summary>
public static class Vec
{
    /// <summary>A vector that holds a copy of <paramref name="items"/>.</summary>
    public static Vec<T> Of<T>(params ReadOnlySpan<T> items) => new(items.ToArray());

    /// <summary>A vector that holds a copy of <paramref name="items"/>. F# takes a list of arguments only as an array.</summary>
    public static Vec<T> Of<T>(params T[] items) => Of(new ReadOnlySpan<T>(items ?? throw new ArgumentNullException(nameof(items))));

    /// <summary>A vector that holds the items of a sequence.</summary>
    public static Vec<T> From<T>(IEnumerable<T> items)
    {
        ArgumentNullException.ThrowIfNull(items);
        return new([.. items]);
    }

    /// <summary>A vector whose element i is <paramref name="element"/>(i), called in order from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)] // The JIT can then inline the function, and need not allocate it.
    public static Vec<T> Init<T>(int length, Func<int, T> element)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentNullException.ThrowIfNull(element);
        var items = new T[length];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = element(i);
        }

        return new(items);
    }

    /// <summary>The sum of the elements in order. It equals LINQ's, and allocates nothing.</summary>
    public static double Sum(this Vec<double> vector)
    {
        double total = 0;
        foreach (double element in vector.Span)
        {
            total += element;
        }

        return total;
    }

    /// <summary>Wraps an array without a copy. The caller must never write to it again.</summary>
    internal static Vec<T> Own<T>(T[] items) => new(items);
}
