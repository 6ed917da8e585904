using System.Collections;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>An immutable vector with value equality. The default value is the empty vector.</summary>
[CollectionBuilder(typeof(Vec), nameof(Vec.Of))]
public readonly struct Vec<T> : IReadOnlyList<T>, IEquatable<Vec<T>>
{
    private const int ShownElements = 20;
    private readonly T[]? _items;

    internal Vec(T[] items) => _items = items;

    /// <summary>The number of elements.</summary>
    public int Length => _items?.Length ?? 0;

    /// <summary>The elements, without a copy.</summary>
    public ReadOnlySpan<T> Span => _items;

    /// <summary>The array behind the vector, which must not be written to.</summary>
    internal T[] Storage => _items ?? [];

    int IReadOnlyCollection<T>.Count => Length;

    /// <summary>The element at <paramref name="index"/>, counted from 0.</summary>
    public T this[int index] => Span[index];

    /// <summary>The elements, without a copy.</summary>
    public static implicit operator ReadOnlySpan<T>(Vec<T> vector) => vector.Span;

    /// <summary>Whether the vectors hold equal elements in the same order.</summary>
    public static bool operator ==(Vec<T> left, Vec<T> right) => left.Equals(right);

    /// <summary>Whether the vectors differ in length or in any element.</summary>
    public static bool operator !=(Vec<T> left, Vec<T> right) => !left.Equals(right);

    /// <summary>A copy with one element replaced.</summary>
    public Vec<T> With(int index, T value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Length);
        T[] items = ToArray();
        items[index] = value;
        return new(items);
    }

    /// <summary>A copy of <paramref name="length"/> elements from <paramref name="start"/> on.</summary>
    public Vec<T> Slice(int start, int length) => new(Span.Slice(start, length).ToArray());

    /// <summary>A new array of the elements.</summary>
    public T[] ToArray() => Span.ToArray();

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)(_items ?? [])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public bool Equals(Vec<T> other) => ReferenceEquals(_items, other._items) || Span.SequenceEqual(other.Span, null);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Vec<T> other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        var hash = default(HashCode);
        foreach (T item in Span)
        {
            hash.Add(item);
        }

        return hash.ToHashCode();
    }

    /// <summary>The first elements in brackets, the same in every culture.</summary>
    public override string ToString()
    {
        string shown = string.Join(", ", this.Take(ShownElements).Select(item => Text.Of(item)));
        return Length > ShownElements ? Text.Invariant($"[{shown}, ... ({Length} in all)]") : $"[{shown}]";
    }
}
