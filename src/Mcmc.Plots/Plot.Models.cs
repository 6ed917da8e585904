using Plotly.NET;

namespace Mcmc.Plots;

public static partial class Plot
{
    /// <summary>The distribution of the data over those of simulated data sets. Whole numbers get bars.</summary>
    public static GenericChart Check(PredictiveCheck check) => CheckCharts.Replicates(check ?? throw new ArgumentNullException(nameof(check))).ToChart();

    /// <summary>How far the values of <see cref="Model.LooPit"/> are from uniform. A calibrated model stays inside the band 95% of the time.</summary>
    /// <exception cref="ArgumentException">There are no values, or one is not from 0 to 1.</exception>
    public static GenericChart LooPit(Vec<double> values) => values.Length > 0 && values.All(value => value is >= 0 and <= 1)
        ? CheckCharts.Uniformity(values.ToArray()).ToChart()
        : throw new ArgumentException("values must be one or more numbers from 0 to 1.", nameof(values));

    /// <summary>The Pareto k of each point, with the unreliable ones in red. The pointer shows a point's name.</summary>
    /// <exception cref="ArgumentException">The result is from K-fold, which has no k.</exception>
    public static GenericChart ParetoK(CrossValidation loo)
    {
        ArgumentNullException.ThrowIfNull(loo);
        return loo.ParetoK.Length > 0
            ? LooCharts.ParetoK(loo).ToChart()
            : throw new ArgumentException("loo is from K-fold, which has no Pareto k.", nameof(loo));
    }

    /// <summary>How far each model is behind the best, with one and two standard errors of that difference.</summary>
    public static GenericChart Comparison(ModelComparison models) => LooCharts.Comparison(models ?? throw new ArgumentNullException(nameof(models))).ToChart();

    /// <summary>A fitted curve: the medians of an array against a predictor, in bands of 50% and 90%.</summary>
    /// <param name="draws">A fit, or predictions for a grid of the predictor.</param>
    /// <param name="array">The name of a recorded quantity or of an outcome.</param>
    /// <param name="x">The predictor at each element, in any order.</param>
    /// <param name="dataX">The predictor of data to draw as points; by default <paramref name="x"/>.</param>
    /// <param name="dataY">The values of those data. Gaps are left out.</param>
    /// <param name="xTitle">The name of the predictor.</param>
    /// <exception cref="ArgumentException">The lengths do not match.</exception>
    public static GenericChart Curve(
        Draws draws, string array, IEnumerable<double> x, IEnumerable<double>? dataX = null, IEnumerable<double>? dataY = null, string xTitle = "x")
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(xTitle);
        string[] columns = Series.Select(draws, [array]);
        double[] grid = [.. x], pointsX = [.. dataX ?? grid], pointsY = [.. dataY ?? []];
        Require.Length(grid.Length, columns.Length, nameof(x));
        if (dataX is not null || dataY is not null)
        {
            Require.Length(pointsY.Length, pointsX.Length, nameof(dataY));
        }

        return CurveChart.Of(draws, columns, grid, [.. pointsX.Zip(pointsY)], xTitle, array).ToChart();
    }
}
