namespace Mcmc.Plots;

/// <summary>Which columns deserve a look first, by the limits that the summary warns at.</summary>
internal sealed class Triage(int chains)
{
    public static bool IsHighRHat(ColumnSummary row) => row.RHat > SummaryWarnings.LargestRHat;

    public bool IsLow(double ess) => ess < SummaryWarnings.SmallestEssPerChain * chains;

    public bool IsDoubtful(ColumnSummary row) => IsHighRHat(row) || IsLow(row.EssBulk) || IsLow(row.EssTail) || HasInfinity(row);

    /// <summary>Chains that disagree, then the fewest effective draws. Constants, which have no figures, come last.</summary>
    public IEnumerable<ColumnSummary> WorstFirst(IEnumerable<ColumnSummary> rows) => rows
        .OrderByDescending(IsDoubtful)
        .ThenByDescending(row => IsHighRHat(row) ? row.RHat : 0)
        .ThenBy(row => double.MinNumber(double.MinNumber(row.EssBulk, row.EssTail), double.MaxValue));

    /// <summary>The doubtful rows, worst first, then the others in their own order.</summary>
    public IEnumerable<ColumnSummary> DoubtfulFirst(Summary summary) => WorstFirst(summary.Where(IsDoubtful)).Concat(summary.Where(row => !IsDoubtful(row)));

    private static bool HasInfinity(ColumnSummary row) => row.SharePresent > 0 && !double.IsFinite(row.Mean);
}
