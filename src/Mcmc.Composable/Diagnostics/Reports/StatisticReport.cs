namespace Mcmc;

/// <summary>One statistic of one kernel, pooled over the chains.</summary>
public readonly record struct StatisticReport
{
    internal StatisticReport(double total, long count, double warmupTotal) => (Total, Count, WarmupTotal) = (total, count, warmupTotal);

    /// <summary>The sum of the values after warm-up.</summary>
    public double Total { get; }

    /// <summary>The number of values after warm-up.</summary>
    public long Count { get; }

    /// <summary>The sum of the values in warm-up.</summary>
    public double WarmupTotal { get; }

    /// <summary>The mean of the values after warm-up; NaN if there were none.</summary>
    public double Mean => Total / Count;

    internal static StatisticReport Pool(IEnumerable<StatisticReport> reports) =>
        reports.Aggregate(default(StatisticReport), (a, b) => new(a.Total + b.Total, a.Count + b.Count, a.WarmupTotal + b.WarmupTotal));
}
