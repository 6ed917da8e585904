using Plotly.NET;

namespace Mcmc.Plots;

/// <summary>
/// Charts of draws, as Plotly.NET charts that can be styled, combined, shown or saved. Long chains are binned or thinned, so a chart
/// stays small, and its axis title says what was left out. An unknown name gives a <see cref="KeyNotFoundException"/>.
/// </summary>
public static partial class Plot
{
    /// <summary>Each chain against the number of the draw, with divergences marked below. Chains should overlap and show no trend.</summary>
    public static GenericChart Trace(Draws draws, string column) => ChainCharts.Trace(new(draws, column), Divergences.Of(draws)).ToChart();

    /// <summary>A histogram for each chain of its ranks among all draws. All should be flat (Vehtari et al. 2021).</summary>
    public static GenericChart Rank(Draws draws, string column) => RankChart.Of(new(draws, column)).ToChart();

    /// <summary>A smoothed density for each chain. Whole numbers give a <see cref="Histogram"/>.</summary>
    /// <param name="draws">The draws.</param>
    /// <param name="column">The column's name.</param>
    /// <param name="truth">A normalised density, not its logarithm, to draw as a curve. For whole numbers it gives their probabilities.</param>
    public static GenericChart Density(Draws draws, string column, Func<double, double>? truth = null) =>
        DensityCharts.Density(new(draws, column), truth).ToChart();

    /// <summary>A histogram of all chains together, on the scale of a density.</summary>
    /// <inheritdoc cref="Density" path="/param"/>
    public static GenericChart Histogram(Draws draws, string column, Func<double, double>? truth = null) =>
        DensityCharts.Histogram(new(draws, column), truth).ToChart();

    /// <summary>Each chain's autocorrelation at lags 0 to <paramref name="maxLag"/>. The sooner it falls to zero, the better.</summary>
    public static GenericChart Autocorrelation(Draws draws, string column, int maxLag = ChainCharts.UsualMaxLag)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxLag);
        return ChainCharts.Autocorrelation(new(draws, column), maxLag).ToChart();
    }

    /// <summary>Each chain's mean so far, against the number of the draw.</summary>
    public static GenericChart RunningMean(Draws draws, string column) => ChainCharts.RunningMean(new(draws, column)).ToChart();

    /// <summary>Each draw against the one <paramref name="lag"/> draws before it. Rejections lie on the diagonal.</summary>
    public static GenericChart Lag(Draws draws, string column, int lag = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(lag, 1);
        return ChainCharts.Lag(new(draws, column), lag).ToChart();
    }

    /// <summary>Each of two to eight columns against each other one, with divergences in red.</summary>
    /// <param name="draws">The draws.</param>
    /// <param name="columns">Names of columns, or of whole arrays such as <c>"theta"</c>. None means all.</param>
    /// <exception cref="ArgumentException">The names give fewer than two columns, or more than eight.</exception>
    public static GenericChart Pairs(Draws draws, params string[] columns) => Pairs(draws, columns.AsEnumerable());

    /// <inheritdoc cref="Pairs(Draws, string[])"/>
    public static GenericChart Pairs(Draws draws, IEnumerable<string> columns)
    {
        string[] names = Series.Select(draws, columns);
        const int Most = PairsChart.MostColumns;
        return names.Length is >= 2 and <= Most
            ? PairsChart.Of(draws, names).ToChart()
            : throw new ArgumentException(Text.Invariant($"columns must give 2 to {Most} columns, but gives {names.Length}."), nameof(columns));
    }

    /// <summary>The median and the central 50% and 90% intervals of up to 500 columns, on one scale.</summary>
    /// <inheritdoc cref="Pairs(Draws, string[])" path="/param"/>
    public static GenericChart Forest(Draws draws, params string[] columns) => Forest(draws, columns.AsEnumerable());

    /// <inheritdoc cref="Forest(Draws, string[])"/>
    public static GenericChart Forest(Draws draws, IEnumerable<string> columns) => ForestChart.Of(draws, Series.Select(draws, columns)).ToChart();

    /// <summary>
    /// The energy of a Hamiltonian kernel beside its changes from draw to draw, with E-BFMI. If the changes are much the narrower,
    /// the kernel is slow to reach the tails (Betancourt 2016).
    /// </summary>
    /// <exception cref="ArgumentException">The draws have no statistic "energy".</exception>
    public static GenericChart Energy(Draws draws)
    {
        ArgumentNullException.ThrowIfNull(draws);
        return EnergyChart.Of(draws)?.ToChart()
            ?? throw new ArgumentException("draws has no statistic 'energy'. Kernels that use a gradient, such as NUTS, record it.", nameof(draws));
    }
}
