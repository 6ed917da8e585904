namespace Mcmc;

/// <summary>Runs one chain and holds what is kept of it.</summary>
internal sealed class Recorder<TState, TKept>
{
    private readonly Func<TState, TKept> _keep;
    private readonly Statistic[] _statistics;

    // Chains are set up one after another. This keeps the next one's hot objects off our last cache lines.
    private readonly byte[] _padding;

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

    public List<TKept> Kept { get; } = [];

    public string[] StatisticNames { get; }

    public List<double>[] StatisticValues { get; }

    public void Run(int draws, CancellationToken stop)
    {
        // A run that is meant to be cancelled may ask for far more draws than it will make.
        const int LargestFirstCapacity = 1 << 22;
        Kept.EnsureCapacity(Math.Min(draws, LargestFirstCapacity));
        Array.ForEach(StatisticValues, values => values.EnsureCapacity(Kept.Capacity));
        while (Chain.NextDraw(stop))
        {
            Kept.Add(_keep(Chain.State));
            for (int i = 0; i < _statistics.Length; i++)
            {
                StatisticValues[i].Add(_statistics[i].TakeDraw());
            }
        }

        GC.KeepAlive(_padding);
    }
}
