namespace Mcmc;

/// <summary>Named columns of draws, wherever they are stored.</summary>
internal interface IColumns
{
    IReadOnlyList<string> Names { get; }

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

    public int IndexOf(string name) => _indices.GetValueOrDefault(name, -1);

    public double[][] Read(int index) => read(index);
}
