namespace Mcmc.Plots;

/// <summary>The distribution of one column.</summary>
internal static class DensityCharts
{
    private const int CurvePoints = 200;

    public static Figure Histogram(Series series, Func<double, double>? truth)
    {
        Bins bins = Bins.For(series.Sorted);
        double[] values = series.Sorted.Values;
        var figure = new Figure(series.Name, bins is { AreWhole: true, Width: 1 } ? "probability" : "density", bins.OutsideNote(values), series.FiniteNote);
        figure.Bars("draws", bins, bins.Heights(values), Figure.Pale);
        return WithTruth(figure, bins, truth);
    }

    public static Figure Density(Series series, Func<double, double>? truth)
    {
        Bins bins = Bins.For(series.Sorted);
        if (bins.AreWhole)
        {
            return Histogram(series, truth);
        }

        Bins grid = bins.Split(CurvePoints);
        var figure = new Figure(series.Name, "density", bins.OutsideNote(series.Sorted.Values), series.FiniteNote, series.ChainsNote);
        double scale = Scale(series.Sorted.Values);
        foreach ((int chain, double[] values) in series.Finite.Take(series.Shown.Length).Index().Where(entry => entry.Item.Length > 0))
        {
            // Silverman's rule.
            double bandwidth = 1.06 * scale * Math.Pow(values.Length, -0.2);
            figure.ChainLine(chain, grid.Centres, Smooth(grid.Heights(values), bandwidth / grid.Width));
        }

        figure.Layout["yaxis.rangemode"] = "tozero";
        return WithTruth(figure, bins, truth);
    }

    /// <summary>The smoothed density of a data set, by Silverman's rule. Its densest quarter would be too noisy a guide.</summary>
    public static double[] OfFewValues(Bins grid, double[] values)
    {
        const double NormalQuartiles = 1.349;
        var spread = new ColumnDraws([values]);
        double quartiles = spread.Quantile(0.75) - spread.Quantile(0.25);
        double scale = quartiles > 0 ? double.MinNumber(spread.Moments.Sd, quartiles / NormalQuartiles) : spread.Moments.Sd;
        return Smooth(grid.Heights(values), 0.9 * scale * Math.Pow(values.Length, -0.2) / grid.Width);
    }

    /// <summary>The sd of a normal whose densest quarter is as narrow as that of the draws. The sd itself would blur separate modes.</summary>
    private static double Scale(double[] sorted)
    {
        const double NormalQuarter = 0.637;
        int quarter = sorted.Length / 4;
        return Enumerable.Range(0, sorted.Length - quarter).Min(i => sorted[i + quarter] - sorted[i]) / NormalQuarter;
    }

    /// <summary>A Gaussian kernel, reflected at both ends so that the density does not sag at a bound.</summary>
    private static double[] Smooth(double[] heights, double bandwidthInBins)
    {
        int count = heights.Length;
        double bandwidth = double.MinNumber(double.MaxNumber(bandwidthInBins, 0.7), count / 4.0);
        int reach = (int)(4 * bandwidth);
        double[] weights = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(k => Math.Exp(-0.5 * k * k / (bandwidth * bandwidth)))];
        double total = weights.Sum();
        double[] smooth = new double[count];
        for (int i = 0; i < count; i++)
        {
            for (int j = i - reach; j <= i + reach; j++)
            {
                int reflected = j < 0 ? -1 - j : j >= count ? 2 * count - 1 - j : j;
                smooth[i] += weights[j - i + reach] / total * heights[reflected];
            }
        }

        return smooth;
    }

    private static Figure WithTruth(Figure figure, Bins bins, Func<double, double>? truth)
    {
        if (truth is null || bins.Count == 0)
        {
            return figure;
        }

        double[] x = bins.AreWhole ? Array.ConvertAll(bins.Centres, centre => Math.Floor(centre + 0.25)) : bins.Split(CurvePoints).Centres;
        Attributes curve = figure.Line("truth", x, [.. x.Select(truth)], Figure.Ink, 2);
        (curve["mode"], curve["line.dash"]) = (bins.AreWhole ? "markers" : "lines", "dash");
        return figure;
    }
}
