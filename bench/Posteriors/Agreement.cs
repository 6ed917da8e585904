namespace Mcmc.Benchmarks;

/// <summary>How a run compares with a posterior's reference, on the parameters that the reference lists, or on all if there is none.</summary>
internal sealed class Agreement
{
    private const double LargestRHat = 1.05, FalseAlarmRate = 1e-4;

    public Agreement(Summary summary, ReferenceValue[] reference)
    {
        ColumnSummary[] scored = reference.Length > 0 ? [.. reference.Select(value => summary[value.Name])] : [.. summary];
        Slowest = scored.MinBy(EssOf)!;
        RHat = scored.Max(column => column.RHat);
        foreach ((ReferenceValue expected, ColumnSummary actual) in reference.Zip(scored))
        {
            ErrorOfMeans = Math.Max(ErrorOfMeans, Math.Abs(actual.Mean - expected.Mean) / double.Hypot(actual.McseMean, expected.McseMean));
            ErrorOfSds = Math.Max(ErrorOfSds, Math.Abs(actual.Sd - expected.Sd) / double.Hypot(actual.McseSd, expected.McseSd));
        }

        double limit = -MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, FalseAlarmRate / 4 / scored.Length);
        Matches = RHat <= LargestRHat && Math.Max(ErrorOfMeans, ErrorOfSds) <= limit;
    }

    public ColumnSummary Slowest { get; }

    /// <summary>The lesser of bulk and tail ESS, for the worst parameter.</summary>
    public double Ess => EssOf(Slowest);

    public double RHat { get; }

    /// <summary>The largest, in Monte Carlo standard errors of both sides.</summary>
    public double ErrorOfMeans { get; }

    /// <inheritdoc cref="ErrorOfMeans"/>
    public double ErrorOfSds { get; }

    public bool Matches { get; }

    private static double EssOf(ColumnSummary column) => Math.Min(column.EssBulk, column.EssTail);
}
