namespace Mcmc;

public abstract partial class Draws
{
    /// <summary>The target of the run, if whole states were kept.</summary>
    internal virtual object? KnownTarget => null;

    /// <summary>These draws with one more column, a function of the others: <c>fit.With("gain", d => d["a[June]"] - d["a[May]"])</c>.</summary>
    /// <exception cref="ArgumentException">A column has that name already.</exception>
    /// <exception cref="KeyNotFoundException">The function asks for a column that the draws lack.</exception>
    public Draws With(string name, Func<DrawRow, double> quantity)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(quantity);
        if (Columns.IndexOf(name) >= 0)
        {
            throw new ArgumentException($"The draws have a column '{name}' already.", nameof(name));
        }

        var source = new DrawRow.Source(this);
        double[][] anyColumn = ColumnNames.Count > 0 ? Columns.Read(0) : [];
        double[][] values = [.. anyColumn.Select((draws, chain) => draws.Select((_, draw) => quantity(new(source, chain, draw))).ToArray())];
        return new Extended(this, name, values);
    }

    /// <summary>The columns of an array, such as a[May] and a[June] for a.</summary>
    internal string[] ElementsOf(string array)
    {
        string start = array + "[";
        return [.. ColumnNames.Where(column => column.StartsWith(start, StringComparison.Ordinal) && column.EndsWith(']'))];
    }

    private sealed class Extended(Draws source, string name, double[][] values) : Draws
    {
        internal override KernelReport? KernelReport => source.KernelReport;

        internal override RunOptions? KnownOptions => source.KnownOptions;

        internal override object? KnownTarget => source.KnownTarget;

        private protected override IColumns Columns { get; } = new StoredColumns(
            [.. source.ColumnNames, name],
            index => index < source.ColumnNames.Count ? source.Columns.Read(index) : Array.ConvertAll(values, chain => chain.ToArray()))
        {
            ByPlace = source.Columns.ByPlace,
        };

        private protected override IColumns Statistics => source.Statistics;

        private protected override Predicate<string>? MayBeConstant =>
            source.MayBeConstant is { } ofSource ? column => column == name || ofSource(column) : null;

        public override string ToString() => Summary().ToString();

        internal override double[][]? EvaluateLogDensity() => source.EvaluateLogDensity();

        private protected override IEnumerable<string> Warnings() =>
            [.. source.Warnings(), .. ColumnFinder.WarnOfNaN(Array.Exists(values, chain => chain.Contains(double.NaN)) ? [name] : [])];
    }
}
