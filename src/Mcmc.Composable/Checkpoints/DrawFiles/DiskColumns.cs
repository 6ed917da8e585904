using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>Reads columns from the chains' files. Short ones are read many at a time, to spare a wide run a read for every few numbers.</summary>
internal sealed class DiskColumns
{
    private const int BatchBytes = 16 << 20;

    private readonly IReadOnlyList<DrawFile> _files;
    private readonly StoredColumn[] _columns;
    private readonly Func<DrawChunk, int, int> _placeIn;
    private readonly int _thin;
    private Batch? _last;

    private DiskColumns(IReadOnlyList<DrawFile> files, StoredColumn[] columns, int thin, Func<DrawChunk, int, int> placeIn) =>
        (_files, _columns, _thin, _placeIn) = (files, columns, thin, placeIn);

    public static StoredColumns OfDraws(IReadOnlyList<DrawFile> files, int thin = 1)
    {
        DrawChunk[] chunks = [.. files.SelectMany(file => file.Chunks)];
        StoredColumn[][] layouts = [.. chunks.Select(chunk => chunk.Columns).Distinct()];
        StoredColumn[] columns = Merge(layouts);
        Dictionary<StoredColumn[], Dictionary<string, int>> places = layouts.ToDictionary(layout => layout, PlacesByName);
        int PlaceIn(DrawChunk chunk, int column) => places[chunk.Columns].GetValueOrDefault(columns[column].Name, -1);

        string[] withNaN = [.. chunks.SelectMany(chunk => chunk.WithNaN).Distinct()];
        IEnumerable<string> problems = chunks.Select(chunk => chunk.Problem).Where(problem => problem.Length > 0);
        return new([.. columns.Select(column => column.Name)], new DiskColumns(files, columns, thin, PlaceIn).Read)
        {
            Warnings = [.. ColumnFinder.WarnOfNaN(withNaN), .. problems.Take(1)],
            FirstChunks = [.. files.Select(file => file.Chunks is [var first, ..] ? (first.Rows, NamesIn(first)) : (0, []))],
        };
    }

    public static StoredColumns OfStatistics(IReadOnlyList<DrawFile> files, string[] names, int thin = 1)
    {
        static int PlaceIn(DrawChunk chunk, int statistic) => statistic < chunk.Statistics ? chunk.Columns.Length + statistic : -1;
        StoredColumn[] columns = [.. names.Select(name => new StoredColumn(name, double.NaN))];
        return new(names, new DiskColumns(files, columns, thin, PlaceIn).Read);
    }

    private static string[] NamesIn(DrawChunk chunk) => Array.ConvertAll(chunk.Columns, column => column.Name);

    private static Dictionary<string, int> PlacesByName(StoredColumn[] layout) =>
        layout.Index().DistinctBy(at => at.Item.Name).ToDictionary(at => at.Item.Name, at => at.Index);

    /// <summary>A column that an earlier chunk lacks goes after the one that it follows in its own.</summary>
    private static StoredColumn[] Merge(StoredColumn[][] layouts)
    {
        LinkedList<StoredColumn> merged = [];
        Dictionary<string, LinkedListNode<StoredColumn>> known = [];
        foreach (StoredColumn[] layout in layouts)
        {
            LinkedListNode<StoredColumn>? previous = null;
            foreach (StoredColumn column in layout)
            {
                if (!known.TryGetValue(column.Name, out LinkedListNode<StoredColumn>? node))
                {
                    known[column.Name] = node = previous is null ? merged.AddFirst(column) : merged.AddAfter(previous, column);
                }

                previous = node;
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
        foreach ((int chain, DrawChunk chunk) in _files.SelectMany((file, chain) => file.Chunks.Select(chunk => (chain, chunk))))
        {
            int[] places = [.. Enumerable.Range(first, width).Select(column => _placeIn(chunk, column))];
            int low = places.Where(place => place >= 0).DefaultIfEmpty().Min();
            int count = (places.Max() + 1 - low) * chunk.Rows;
            numbers = numbers.Length >= count ? numbers : new double[count];
            _files[chain].Read(chunk, chunk.OffsetOf(low), MemoryMarshal.AsBytes(numbers.AsSpan(0, count)));
            int from = chunk.Start.Draws / _thin, skipped = _thin - 1 - chunk.Start.Draws % _thin;
            for (int i = 0; i < width; i++)
            {
                Span<double> destination = columns[i][chain].AsSpan(from..(chunk.End.Draws / _thin));
                for (int k = 0; k < destination.Length; k++)
                {
                    destination[k] = places[i] < 0 ? _columns[first + i].Absent : numbers[(places[i] - low) * chunk.Rows + skipped + k * _thin];
                }
            }
        }

        return columns;
    }

    private sealed record Batch(int First, double[][][] Columns);
}
