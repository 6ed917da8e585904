namespace Mcmc;

/// <summary>One row of a <see cref="Summary"/>. A figure is NaN where it is undefined, as for a constant or too few draws.</summary>
public sealed class ColumnSummary
{
    internal ColumnSummary(string name, ColumnDraws draws)
    {
        Name = name;
        (Mean, Sd) = (draws.Moments.Mean, draws.Moments.Sd);
        (Q05, Median, Q95) = (draws.Quantile(0.05), draws.Quantile(0.5), draws.Quantile(0.95));
        (McseMean, McseSd) = (draws.McseMean(), draws.McseSd());
        (EssBulk, EssTail, RHat) = (draws.EssBulk(), draws.EssTail(), draws.RHat());
        SharePresent = (double)draws.Pooled.Values.Length / draws.Pooled.Recorded;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>The mean of all the draws.</summary>
    public double Mean { get; }

    /// <summary>The standard deviation of all the draws, with divisor n - 1.</summary>
    public double Sd { get; }

    /// <summary>The 5% quantile.</summary>
    public double Q05 { get; }

    /// <summary>The median.</summary>
    public double Median { get; }

    /// <summary>The 95% quantile.</summary>
    public double Q95 { get; }

    /// <inheritdoc cref="Diagnostics.McseMean"/>
    public double McseMean { get; }

    /// <inheritdoc cref="Diagnostics.McseSd"/>
    public double McseSd { get; }

    /// <inheritdoc cref="Diagnostics.EssBulk"/>
    public double EssBulk { get; }

    /// <inheritdoc cref="Diagnostics.EssTail"/>
    public double EssTail { get; }

    /// <inheritdoc cref="Diagnostics.RHat"/>
    public double RHat { get; }

    /// <summary>The share of draws in which the column has a value, not NaN. The other figures describe those draws.</summary>
    public double SharePresent { get; }

    /// <summary>The row under its headings, the same in every culture.</summary>
    public override string ToString() => SummaryTable.Format([this], []);
}
