namespace Mcmc;

/// <summary>An immutable matrix of data that are mostly zeros, to multiply a model's vectors by. Time and memory go with its entries.</summary>
public sealed class SparseMat
{
    private readonly SparseProduct _product;

    /// <summary>A matrix with values[k] in row rowIndices[k] and column columnIndices[k], both from 0. Entries in one place add up.</summary>
    public SparseMat(int rows, int columns, int[] rowIndices, int[] columnIndices, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentNullException.ThrowIfNull(values);
        RequireIndices(rowIndices, values.Length, rows, nameof(rowIndices));
        RequireIndices(columnIndices, values.Length, columns, nameof(columnIndices));
        if (Array.FindIndex(values, value => !double.IsFinite(value)) is var stray and >= 0)
        {
            Require.Fail(Text.Invariant($"values[{stray}]"), "finite", values[stray]);
        }

        _product = new(rows, columns, [.. rowIndices], [.. columnIndices], [.. values]);
    }

    /// <summary>The number of rows.</summary>
    public int Rows => _product.Rows;

    /// <summary>The number of columns.</summary>
    public int Columns => _product.Columns;

    /// <summary>The elements of a matrix that are not zero.</summary>
    public static SparseMat From(Mat matrix)
    {
        int[] kept = [.. Enumerable.Range(0, matrix.Span.Length).Where(k => matrix.Span[k] != 0)];
        int[] rows = Array.ConvertAll(kept, k => k / matrix.Columns), columns = Array.ConvertAll(kept, k => k % matrix.Columns);
        return new(matrix.Rows, matrix.Columns, rows, columns, Array.ConvertAll(kept, k => matrix.Span[k]));
    }

    /// <summary>This matrix times a vector.</summary>
    public Expr Times(Expr vector) => Expr.NotNull(vector).Shape == Shape.Vector(Columns)
        ? Expr.Node(_product, Shape.Vector(Rows), [vector])
        : throw new ArgumentException(Text.Invariant($"A sparse {Rows} x {Columns} matrix cannot multiply {vector.Shape}."), nameof(vector));

    /// <summary>The size of the matrix.</summary>
    public override string ToString() => Text.Invariant($"SparseMat ({Rows} x {Columns}, {_product.Values.Length} entries)");

    private static void RequireIndices(int[] indices, int count, int limit, string name)
    {
        ArgumentNullException.ThrowIfNull(indices, name);
        Require.Length(indices.Length, count, name);
        if (Array.FindIndex(indices, index => (uint)index >= (uint)limit) is var stray and >= 0)
        {
            Require.Fail(Text.Invariant($"{name}[{stray}]"), Text.Invariant($"from 0 to {limit - 1}"), indices[stray]);
        }
    }
}
