using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>An immutable matrix of doubles with value equality, so that it can be part of a state.</summary>
public readonly struct Mat : IEquatable<Mat>
{
    private readonly Vec<double> _elements;

    /// <summary>A matrix that holds a copy of <paramref name="elements"/>, which are given row by row.</summary>
    public Mat(int rows, int columns, ReadOnlySpan<double> elements)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        Require.Length(elements.Length, checked(rows * columns), nameof(elements));
        (Rows, Columns, _elements) = (rows, columns, Vec.Of(elements));
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The elements row by row, without a copy.</summary>
    public ReadOnlySpan<double> Span => _elements.Span;

    /// <summary>The element in a row and a column, both counted from 0.</summary>
    public double this[int row, int column] => Row(row)[column];

    /// <summary>A matrix that holds a copy of the array.</summary>
    public static implicit operator Mat(double[,] elements) => From(elements);

    /// <summary>Whether the matrices have the same shape and elements.</summary>
    public static bool operator ==(Mat left, Mat right) => left.Equals(right);

    /// <summary>Whether the matrices differ in shape or in any element.</summary>
    public static bool operator !=(Mat left, Mat right) => !left.Equals(right);

    /// <summary>A matrix that holds a copy of the array.</summary>
    public static Mat From(double[,] elements)
    {
        ArgumentNullException.ThrowIfNull(elements);
        ref double first = ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(elements));
        return new(elements.GetLength(0), elements.GetLength(1), MemoryMarshal.CreateReadOnlySpan(ref first, elements.Length));
    }

    /// <summary>A matrix whose element (i, j) is <paramref name="element"/>(i, j), called row by row.</summary>
    public static Mat Init(int rows, int columns, Func<int, int, double> element)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentNullException.ThrowIfNull(element);
        return new(rows, columns, Vec.Init(checked(rows * columns), k => element(k / columns, k % columns)));
    }

    /// <summary>The identity matrix.</summary>
    public static Mat Identity(int size) => Init(size, size, (i, j) => i == j ? 1 : 0);

    /// <summary>One row, without a copy.</summary>
    public ReadOnlySpan<double> Row(int row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
        return Span.Slice(row * Columns, Columns);
    }

    /// <summary>A new array of the elements.</summary>
    public double[,] ToArray()
    {
        var elements = new double[Rows, Columns];
        Buffer.BlockCopy(_elements.ToArray(), 0, elements, 0, Span.Length * sizeof(double));
        return elements;
    }

    /// <inheritdoc/>
    public bool Equals(Mat other) => Rows == other.Rows && Columns == other.Columns && _elements == other._elements;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is Mat other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Rows, _elements);

    /// <summary>The first rows in brackets, the same in every culture.</summary>
    public override string ToString()
    {
        Mat self = this;
        return Vec.Init(Rows, i => Vec.Of(self.Row(i))).ToString();
    }
}
