namespace Mcmc;

/// <summary>Named columns of draws, wherever they are stored.</summary>
internal interface IColumns
{
    IReadOnlyList<string> Names { get; }

    /// <summary>Reads a column of a map or a set by the name that version 0.1.0 gave it, or gives null. Those names are not listed.</summary>
    Func<string, double[][]?>? ByPlace { get; }

    /// <summary>The column's index, or -1.</summary>
    int IndexOf(string name);

    /// <summary>A new copy of the column, as [chain][draw].</summary>
    double[][] Read(int index);
}

/// <summary>A state that names and lists its own numbers.</summary>
internal interface IHasColumns
{
    /// <summary>The same list, by reference, for all values that have the same columns.</summary>
    IReadOnlyList<string> ColumnNames { get; }

    void WriteColumns(Span<double> values);
}

internal sealed class StoredColumns(IReadOnlyList<string> names, Func<int, double[][]> read) : IColumns
{
    private readonly Dictionary<string, int> _indices = names.Index().DistinctBy(entry => entry.Item).ToDictionary(entry => entry.Item, entry => entry.Index);

    public IReadOnlyList<string> Names => names;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Func<string, double[][]?>? ByPlace { get; init; }

    /// <summary>For columns on disk, the draws and the columns of each chain's first chunk.</summary>
    public (int Rows, string[] Names)[] FirstChunks { get; init; } = [];

    public int IndexOf(string name) => _indices.GetValueOrDefault(name, -1);

    public double[][] Read(int index) => read(index);
}
