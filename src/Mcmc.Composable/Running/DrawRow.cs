namespace Mcmc;

/// <summary>One draw of all columns, for <see cref="Draws.With"/>.</summary>
public sealed class DrawRow
{
    private readonly Source _source;
    private readonly int _chain, _draw;

    internal DrawRow(Source source, int chain, int draw) => (_source, _chain, _draw) = (source, chain, draw);

    /// <summary>The value of a column, such as <c>"tau"</c> or <c>"a[May]"</c>.</summary>
    /// <exception cref="KeyNotFoundException">No column has the name.</exception>
    public double this[string name] => _source.Column(name)[_chain][_draw];

    /// <summary>All elements of an array, in the order of their columns.</summary>
    /// <exception cref="KeyNotFoundException">No array has the name.</exception>
    public Vec<double> Vector(string name) => Vec.Own(Array.ConvertAll(_source.Elements(name), column => column[_chain][_draw]));

    /// <summary>Keeps the columns that have been asked for.</summary>
    internal sealed class Source(Draws draws)
    {
        private readonly Dictionary<string, double[][]> _columns = [];
        private readonly Dictionary<string, double[][][]> _arrays = [];

        public double[][] Column(string name) => _columns.GetValueOrDefault(name) ?? (_columns[name] = draws.Column(name));

        public double[][][] Elements(string name) => _arrays.GetValueOrDefault(name) ?? (_arrays[name] = draws.ElementsOf(name) is [_, ..] names
            ? Array.ConvertAll(names, Column)
            : throw new KeyNotFoundException($"The draws have no array '{name}'. {ColumnNames.Suggest(name, draws.ColumnNames)}"));
    }
}
