namespace Mcmc.Testing;

/// <summary>The statistics that a law compares: the log density, the user's own, and each column. A pilot sample fixes them.</summary>
internal sealed class Panel<TState>
{
    private const int MostLabels = 256, MostPilotNumbers = 500_000;
    private readonly Reference<TState> _reference;
    private readonly (string Name, double Absent)[] _columns;
    private readonly bool _mayHoldNaN;
    private readonly PooledColumns? _pooled;
    private readonly Dictionary<ValueTuple<TState>, int>? _labels;

    public Panel(Reference<TState> reference, LawOptions options, int largestPilot = 8192)
    {
        var rng = new Rng(options.Seed, Trial.PilotStream);
        int width = ColumnTable.Of([reference.CheckedDraw(new Rng(options.Seed, Trial.ProbeStream)).State]).Names.Count();
        double wanted = Math.Min(largestPilot * Math.Sqrt(options.Effort), (double)MostPilotNumbers / Math.Max(1, width));
        var pilot = new Batch<TState>((int)Math.Clamp(wanted, 256, largestPilot));
        for (int row = 0; row < pilot.States.Length; row++)
        {
            pilot.Set(row, reference.CheckedDraw(rng));
        }

        ColumnTable table = ColumnTable.Of(pilot.States);
        (_reference, _mayHoldNaN, Unseen) = (reference, table.WithNaN.Count > 0, table.Unseen);
        _columns = [.. reference.Watched(table.Names).Select(name => (name, table.Find(name)![^1]))];

        _pooled = _columns.Length >= PooledColumns.FewestColumns && reference.Gain is null
            ? new(ColumnsOf(table, pilot.States.Length), pilot.States.Length) : null;

        // A label for each state of a small space sees what no column or pair does, and serves states that hold no numbers.
        TState[] distinct = [.. pilot.States.Distinct(Contents.Comparer<TState>()).Take(MostLabels)];
        _labels = _columns.Length != 1 && distinct.Length < Math.Min(MostLabels, pilot.States.Length / 2)
            ? distinct.Index().ToDictionary(entry => new ValueTuple<TState>(entry.Item), entry => entry.Index, Contents.Comparer<ValueTuple<TState>>())
            : null;

        string[] names =
        [
            "the log density", .. reference.Statistics.Select(statistic => statistic.Name), .. _columns.Select(column => column.Name),
            .. _pooled is null ? [] : PooledColumns.Names,
            .. _labels is null ? [] : new[] { $"the state's place in {Vec.From(distinct)}" },
        ];
        Scales = [.. Read(pilot).Select((values, i) => new Scale(names[i], values.Take(pilot.States.Length)))];
    }

    public Scale[] Scales { get; }

    /// <summary>The parts of the pilot's states that no statistic reads.</summary>
    public Vec<string> Unseen { get; }

    public int Count => Scales.Length;

    /// <summary>The values, as [statistic][row]. Each depends on its own state alone, and not on the rest of the batch.</summary>
    public double[][] Read(Batch<TState> batch)
    {
        TState[] states = batch.States;
        ColumnTable table = ColumnTable.Of(states);
        if (!_mayHoldNaN && table.WithNaN is [var broken, ..])
        {
            throw new FaultException($"The kernel gave NaN for {broken}, which the reference's draws do not.");
        }

        double[][] columns = ColumnsOf(table, states.Length);
        return
        [
            batch.LogDensities,
            .. _reference.Statistics.Select(statistic => Array.ConvertAll(states, statistic.Value.Invoke)),
            .. columns,
            .. _pooled?.Read(columns, states.Length) ?? [],
            .. _labels is null ? [] : new[] { Array.ConvertAll(states, state => (double)_labels.GetValueOrDefault(new(state), -1)) },
        ];
    }

    public Scored[] Score(Batch<TState> batch) => [.. Read(batch).Select((values, i) => Scales[i].Apply(values, batch.States.Length))];

    private double[][] ColumnsOf(ColumnTable table, int rows) =>
        [.. _columns.Select(column => table.Find(column.Name) ?? [.. Enumerable.Repeat(column.Absent, rows)])];
}
