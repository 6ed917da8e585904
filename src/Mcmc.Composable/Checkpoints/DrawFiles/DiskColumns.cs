using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>Reads columns from the chains' files. Short columns are read many at a time, or a wide run would take a read for every few numbers.</summary>
internal sealed class DiskColumns
{
    private const int BatchBytes = 16 << 20;

    private readonly IReadOnlyList<DrawFile> _files;
    private readonly StoredColumn[] _columns;
    private readonly Func<DrawBlock, int, int> _placeIn;
    private readonly int _thin;
    private Batch? _last;

    private DiskColumns(IReadOnlyList<DrawFile> files, StoredColumn[] columns, int thin, Func<DrawBlock, int, int> placeIn) =>
        (_files, _columns, _thin, _placeIn) = (files, columns, thin, placeIn);

    public static StoredColumns OfDraws(IReadOnlyList<DrawFile> files, int thin = 1)
    {
        DrawBlock[] blocks = [.. files.SelectMany(file => file.Blocks)];
        StoredColumn[][] layouts = [.. blocks.Select(block => block.Columns).Distinct()];
        StoredColumn[] columns = Merge(layouts);
        var places = layouts.ToDictionary(layout => layout, layout => layout.Index().DistinctBy(at => at.Item.Name).ToDictionary(at => at.Item.Name, at => at.Index));
        var reader = new DiskColumns(files, columns, thin, (block, column) => places[block.Columns].GetValueOrDefault(columns[column].Name, -1));
        return new([.. columns.Select(column => column.Name)], reader.Read)
        {
            Warnings = [.. ColumnFinder.WarnOfNaN([.. blocks.SelectMany(block => block.WithNaN).Distinct()]), .. blocks.Select(block => block.Problem).Where(problem => problem.Length > 0).Take(1)],
        };
    }

    public static StoredColumns OfStatistics(IReadOnlyList<DrawFile> files, string[] names, int thin = 1) =>
        new(names, new DiskColumns(files, [.. names.Select(name => new StoredColumn(name, double.NaN))], thin, (block, i) => i < block.Statistics ? block.Columns.Length + i : -1).Read);

    /// <summary>A column that an earlier block lacks goes after the one that it follows in its own.</summary>
    private static StoredColumn[] Merge(StoredColumn[][] layouts)
    {
        LinkedList<StoredColumn> merged = [];
        Dictionary<string, LinkedListNode<StoredColumn>> known = [];
        foreach (StoredColumn[] layout in layouts)
        {
            LinkedListNode<StoredColumn>? previous = null;
            foreach (StoredColumn column in layout)
            {
                previous = known.GetValueOrDefault(column.Name) ?? (known[column.Name] = previous is null ? merged.AddFirst(column) : merged.AddAfter(previous, column));
            }
        }

        return [.. merged];
    }

    private double[][] Read(int index)
    {
        long draws = _files.Sum(file => (long)(file.Draws / _thin));
        MemoryNeed.RequireRoomToRead(draws, sizeof(double), "A column");
        int width = (int)Math.Min(BatchBytes / sizeof(double) / Math.Max(1, draws), _columns.Length - index);
        if (_last is not { } batch || index < batch.First || index >= batch.First + batch.Columns.Length)
        {
            if (width <= 1)
            {
                return Read(index, 1)[0];
            }

            _last = batch = new(index, Read(index, width));
        }

        return [.. batch.Columns[index - batch.First].Select(chain => chain.ToArray())];
    }

    private double[][][] Read(int first, int width)
    {
        double[][][] columns = [.. Enumerable.Range(0, width).Select(_ => _files.Select(file => new double[file.Draws / _thin]).ToArray())];
        double[] numbers = [];
        foreach ((int chain, DrawBlock block) in _files.SelectMany((file, chain) => file.Blocks.Select(block => (chain, block))))
        {
            int[] places = [.. Enumerable.Range(first, width).Select(column => _placeIn(block, column))];
            int low = places.Where(place => place >= 0).DefaultIfEmpty().Min(), count = (places.Max() + 1 - low) * block.Rows;
            numbers = numbers.Length >= count ? numbers : new double[count];
            _files[chain].Read(block, block.OffsetOf(low), MemoryMarshal.AsBytes(numbers.AsSpan(0, count)));
            int from = block.Start.Draws / _thin, skipped = _thin - 1 - block.Start.Draws % _thin;
            for (int i = 0; i < width; i++)
            {
                Span<double> destination = columns[i][chain].AsSpan(from..(block.End.Draws / _thin));
                for (int k = 0; k < destination.Length; k++)
                {
                    destination[k] = places[i] < 0 ? _columns[first + i].Absent : numbers[(places[i] - low) * block.Rows + skipped + k * _thin];
                }
            }
        }

        return columns;
    }

    private sealed record Batch(int First, double[][][] Columns);
}
