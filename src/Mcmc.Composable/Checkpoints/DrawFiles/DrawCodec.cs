using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>Turns kept values into chunks and back.</summary>
internal sealed class DrawCodec<TKept>(Codec codec)
{
    public string Shape => codec.Shape;

    /// <summary>Shows the codec a value, from which it learns what a model's points belong to.</summary>
    public void Learn(TKept value) => Bytes.Of(writer => codec.Write(value, writer));

    /// <summary>Fills <paramref name="buffer"/> with a chunk of the last <paramref name="rows"/> draws.</summary>
    public void Write(List<TKept> kept, List<double>[] statistics, int rows, StoredColumn[]? before, MemoryStream buffer)
    {
        buffer.SetLength(0);
        using BinaryWriter writer = Bytes.Writer(buffer);
        int first = kept.Count - rows;
        ReadOnlySpan<TKept> values = CollectionsMarshal.AsSpan(kept).Slice(first, rows);
        bool needsValues = false;
        if (kept is List<double> scalars)
        {
            ReadOnlySpan<double> numbers = CollectionsMarshal.AsSpan(scalars).Slice(first, rows);
            bool hasNaN = double.IsNaN(TensorPrimitives.Max(numbers));
            DrawChunk.WriteHead(rows, statistics.Length, [new(ColumnNode.BareName, double.NaN)], hasNaN ? [ColumnNode.BareName] : [], "", writer);
            writer.Write(MemoryMarshal.AsBytes(numbers));
        }
        else if (before is [_, ..] && TryWriteAsBefore(values, before, statistics.Length, writer))
        {
            needsValues = kept is not List<Vec<double>>;
        }
        else
        {
            (NumberColumn[] found, string problem) = ColumnsOf(values);
            StoredColumn[] columns = [.. found.Select(column => new StoredColumn(column.Name, column.Absent))];
            string[] withNaN = [.. found.Where(column => column.HeldNaN).Select(column => column.Name)];
            bool isAsBefore = before is not null && before.AsSpan().SequenceEqual(columns);
            DrawChunk.WriteHead(rows, statistics.Length, isAsBefore ? null : columns, withNaN, problem, writer);
            Array.ForEach(found, column => writer.Write(MemoryMarshal.AsBytes(column.Values)));
            bool areFullVectors = kept is List<Vec<double>> vectors && vectors.FindIndex(first, rows, vector => vector.Length != found.Length) < 0;
            needsValues = found.Length == 0 || !areFullVectors;
        }

        Array.ForEach(statistics, statistic => writer.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(statistic)[^rows..])));
        foreach (TKept value in needsValues ? values : [])
        {
            codec.Write(value, writer);
        }

        DrawChunk.Seal(buffer.GetBuffer().AsSpan(0, (int)buffer.Length));
    }

    public TKept[] Read(DrawChunk chunk, ArraySegment<byte> bytes)
    {
        var values = new TKept[chunk.Rows];
        ReadOnlySpan<double> numbers = MemoryMarshal.Cast<byte, double>(bytes.AsSpan(chunk.NumbersAt..chunk.ValuesAt));
        if (values is double[] scalars)
        {
            numbers[..chunk.Rows].CopyTo(scalars);
        }
        else if (values is Vec<double>[] vectors && chunk.ValuesAt == chunk.Length)
        {
            for (int row = 0; row < vectors.Length; row++)
            {
                double[] vector = new double[chunk.Columns.Length];
                for (int i = 0; i < vector.Length; i++)
                {
                    vector[i] = numbers[i * chunk.Rows + row];
                }

                vectors[row] = Vec.Own(vector);
            }
        }
        else
        {
            using BinaryReader reader = Bytes.Reader(bytes[chunk.ValuesAt..]);
            for (int row = 0; row < values.Length; row++)
            {
                values[row] = (TKept)codec.Read(reader)!;
            }
        }

        return values;
    }

    /// <summary>Writes the head and columns of vectors or model points that have the columns of the chunk before, and no NaN, with no search.</summary>
    private static bool TryWriteAsBefore(ReadOnlySpan<TKept> values, StoredColumn[] before, int statistics, BinaryWriter writer)
    {
        (int rows, int width) = (values.Length, before.Length);
        if (typeof(TKept) != typeof(Vec<double>) && !typeof(TKept).IsAssignableTo(typeof(IOwnedValue)))
        {
            return false;
        }

        double[] rented = ArrayPool<double>.Shared.Rent(checked(rows * (width + 1)));
        Span<double> column = rented.AsSpan(0, rows), table = rented.AsSpan(rows, rows * width);
        bool isAsBefore = TryFillRows(values, before, table) && !double.IsNaN(TensorPrimitives.Sum(table));
        if (isAsBefore)
        {
            DrawChunk.WriteHead(rows, statistics, null, [], "", writer);
            for (int i = 0; i < width; i++)
            {
                for (int row = 0; row < column.Length; row++)
                {
                    column[row] = table[row * width + i];
                }

                writer.Write(MemoryMarshal.AsBytes(column));
            }
        }

        ArrayPool<double>.Shared.Return(rented);
        return isAsBefore;
    }

    private static bool TryFillRows(ReadOnlySpan<TKept> values, StoredColumn[] columns, Span<double> table)
    {
        IReadOnlyList<string>? names = (values[0] as IHasColumns)?.ColumnNames;
        bool hasNames = names is not null && names.SequenceEqual(columns.Select(column => column.Name));
        try
        {
            for (int i = 0; i < values.Length; i++)
            {
                Span<double> row = table.Slice(i * columns.Length, columns.Length);
                if (values[i] is Vec<double> vector && vector.Length == row.Length)
                {
                    vector.Span.CopyTo(row);
                }
                else if (hasNames && values[i] is IHasColumns point && ReferenceEquals(point.ColumnNames, names))
                {
                    point.WriteColumns(row);
                }
                else
                {
                    return false;
                }
            }

            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A recorded quantity failed. The search for columns meets it again, and reports it.
            return false;
        }
    }

    /// <summary>Finding columns calls a user's properties. If one throws, the values are saved all the same.</summary>
    private static (NumberColumn[] Columns, string Problem) ColumnsOf(ReadOnlySpan<TKept> values)
    {
        try
        {
            var scope = new ColumnScope(values.Length, []);
            var root = ColumnNode.For(typeof(TKept), "", scope);
            for (int row = 0; row < values.Length; row++)
            {
                root?.Add(values[row], row);
            }

            return ([.. root?.Columns() ?? []], scope.Problems.Min ?? "");
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return ([], $"Some draws have no columns, since reading a property threw: {error.GetBaseException().Message}");
        }
    }
}
