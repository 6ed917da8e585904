using System.Collections;

namespace Mcmc;

/// <summary>Estimates and convergence diagnostics, one row for each column of draws, with warnings in plain words.</summary>
public sealed class Summary : IReadOnlyList<ColumnSummary>
{
    private readonly ColumnSummary[] _rows;
    private readonly Dictionary<string, ColumnSummary> _byName = [];
    private readonly Func<string, double[][]?>? _unlisted;
    private readonly int _walkers;

    private Summary(ColumnSummary[] rows, List<string> warnings, Func<string, double[][]?>? unlisted, int walkers)
    {
        (_rows, Warnings, _unlisted, _walkers) = (rows, warnings.AsReadOnly(), unlisted, walkers);
        foreach (ColumnSummary row in rows)
        {
            _byName.TryAdd(row.Name, row);
        }
    }

    /// <summary>What makes the estimates doubtful, and what to do about it: one line for each kind of trouble.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The number of rows.</summary>
    public int Count => _rows.Length;

    /// <summary>The row at an index, counted from 0.</summary>
    public ColumnSummary this[int index] => _rows[index];

    /// <summary>The row of a column, such as <c>"Beta"</c> or <c>"Lambda[0]"</c>.</summary>
    /// <exception cref="KeyNotFoundException">There is no such column. The message names the nearest ones.</exception>
    public ColumnSummary this[string name] => _byName.TryGetValue(name ?? throw new ArgumentNullException(nameof(name)), out ColumnSummary? row)
        ? row
        : _unlisted?.Invoke(name) is { } chains ? new(name, new ColumnDraws(chains, new NormalScores(), _walkers))
        : throw new KeyNotFoundException($"The summary has no column '{name}'. {ColumnNames.Suggest(name, [.. _rows.Select(r => r.Name)])}");

    /// <summary>Summarises draws from anywhere, given by name as [chain][draw]. NaN marks an absent value.</summary>
    /// <exception cref="ArgumentException">Two columns have the same name, or a name or its draws are null.</exception>
    public static Summary Of(IEnumerable<KeyValuePair<string, double[][]>> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        List<string> names = [];
        List<double[][]> draws = [];
        HashSet<string> seen = [];
        foreach ((string name, double[][] chains) in columns)
        {
            if (name is null || chains is null || Array.IndexOf(chains, null) >= 0 || !seen.Add(name))
            {
                throw new ArgumentException($"columns must have distinct names and hold no null, but '{name}' does not.", nameof(columns));
            }

            names.Add(name);
            draws.Add(chains);
        }

        return Of(names, i => draws[i], []);
    }

    /// <summary>The rows in the order of the columns.</summary>
    public IEnumerator<ColumnSummary> GetEnumerator() => ((IEnumerable<ColumnSummary>)_rows).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>An aligned table, then the warnings, the same in every culture.</summary>
    public override string ToString() => SummaryTable.Format(_rows, Warnings);

    /// <summary>Fetches the columns one at a time, in order, and keeps none. The given warnings come first.</summary>
    internal static Summary Of(
        IReadOnlyList<string> names,
        Func<int, double[][]> column,
        IEnumerable<string> warnings,
        Predicate<string>? mayBeConstant = null,
        int walkers = 1,
        CauseOfColumn? causeOf = null,
        Func<string, double[][]?>? unlisted = null)
    {
        var rows = new ColumnSummary[names.Count];
        var scores = new NormalScores();
        var findings = new SummaryWarnings(names.Count, mayBeConstant, causeOf);
        for (int i = 0; i < rows.Length; i++)
        {
            double[][] chains = column(i);
            var draws = new ColumnDraws(chains, scores, walkers);
            findings.Inspect(rows[i] = new(names[i], draws), draws, chains);
        }

        return new(rows, [.. warnings, .. findings.Lines()], unlisted, walkers);
    }
}
