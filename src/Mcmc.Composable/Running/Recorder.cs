using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Runs one chain and holds what is kept of it.</summary>
internal sealed class Recorder<TState, TKept>
{
    private readonly Func<TState, TKept> _keep;

    // Chains are set up one after another. This keeps the next one's hot objects off our last cache lines.
    private readonly byte[] _padding;
    private Statistic[] _statistics;
    private PackedDraws<TKept>? _packed;

    public Recorder(Chain<TState> chain, Func<TState, TKept> keep)
    {
        (Chain, _keep) = (chain, keep);
        (string Name, Statistic Statistic)[] statistics = [.. DrawStatistics.Of(chain.Stepper)];
        _statistics = [.. statistics.Select(entry => entry.Statistic)];
        StatisticNames = [.. statistics.Select(entry => entry.Name)];
        StatisticValues = [.. statistics.Select(_ => new List<double>())];
        _padding = new byte[256];
    }

    public Chain<TState> Chain { get; }

    /// <summary>The latest draws, which follow any that are packed.</summary>
    public List<TKept> Kept { get; } = [];

    public int HeldCount => _packed?.Count ?? Kept.Count;

    /// <summary>The draws, if they were written out and not held.</summary>
    public IReadOnlyList<TKept>? InStorage { get; set; }

    public IReadOnlyList<TKept> Draws => InStorage ?? _packed ?? (IReadOnlyList<TKept>)Kept.AsReadOnly();

    public string[] StatisticNames { get; private set; }

    public List<double>[] StatisticValues { get; private set; }

    /// <summary>Draws that can be packed only pass through the list.</summary>
    public void Reserve(int draws)
    {
        _packed = PackedDraws<TKept>.Suits ? new(Kept) : null;
        Kept.EnsureCapacity(_packed is null ? draws : 0);
        Array.ForEach(StatisticValues, values => values.EnsureCapacity(draws));
    }

    /// <summary>Moves draws out of <see cref="Kept"/>. False if some must stay there.</summary>
    public bool TryPack(int drawsInAll) => _packed?.TryPack(drawsInAll) ?? false;

    /// <summary>Runs until <see cref="Kept"/> has <paramref name="count"/> draws, the chain is complete, or it is stopped.</summary>
    public void Run(int count, CancellationToken stop)
    {
        while (Kept.Count < count && Chain.NextDraw(stop))
        {
            Record();
        }

        GC.KeepAlive(_padding);
    }

    /// <summary>Runs a chain that is not saved as it goes.</summary>
    public void RunInMemory(int draws, CancellationToken stop)
    {
        while (!Chain.IsComplete && !stop.IsCancellationRequested && TryPack(draws))
        {
            Run(PackedDraws<TKept>.Batch, stop);
        }

        Run(int.MaxValue, stop);
    }

    public void Step()
    {
        if (Chain.Step())
        {
            Record();
        }
    }

    public void Clear()
    {
        Kept.Clear();
        Array.ForEach(StatisticValues, values => values.Clear());
    }

    /// <summary>A resumed run goes on with the statistics that it began with, though a later release may have others.</summary>
    public void RecordOnly(string[] names)
    {
        _statistics = [.. names.Select(name => _statistics.ElementAtOrDefault(Array.IndexOf(StatisticNames, name)) ?? new(name, null, perDraw: true))];
        (StatisticNames, StatisticValues) = (names, [.. names.Select(_ => new List<double>())]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record()
    {
        Kept.Add(_keep(Chain.State));
        for (int i = 0; i < _statistics.Length; i++)
        {
            StatisticValues[i].Add(_statistics[i].TakeDraw());
        }
    }
}
