using MathNet.Numerics.Distributions;

namespace Mcmc.Plots;

/// <summary>How data compare with what a model predicts of them.</summary>
internal static class CheckCharts
{
    private const int Curves = 40, CurvePoints = 120, ReplicatesOfBars = 200, MostPooled = 2_000_000, PitSteps = 50;

    // By simulation, uniform values stay inside at all steps 95% of the time if there are 1,000 or more, and 98% if there are 30.
    private const double TailOfAStep = 0.0015;

    /// <summary>The distribution of the data over those of the replicates.</summary>
    public static Figure Replicates(PredictiveCheck check)
    {
        double[] data = check.Observed.ToArray();
        int count = Math.Clamp(MostPooled / data.Length, Curves, ReplicatesOfBars);
        double[][] replicates = [.. check.Replicates(count)];

        // The data count as often as the replicates, so that neither is left outside.
        double[][] some = [.. replicates.Take(Math.Max(1, MostPooled / 4 / data.Length))];
        Bins bins = Bins.For(new Series("", [.. some, .. some.Select(_ => data)]).Sorted);
        string?[] notes = [bins.OutsideNote(data, "data"), bins.OutsideNote([.. replicates.SelectMany(values => values)], "simulated values")];
        var figure = new Figure(check.Outcome, bins is { AreWhole: true, Width: 1 } ? "share" : "density", notes);
        figure.Layout["yaxis.rangemode"] = "tozero";
        return bins.AreWhole ? WithBars(figure, bins, data, replicates) : WithCurves(figure, bins.Split(CurvePoints), data, replicates);
    }

    /// <summary>The distribution function of the values minus the uniform one (Säilynoja, Bürkner and Vehtari 2022).</summary>
    public static Figure Uniformity(double[] values)
    {
        int n = values.Length;
        double[] levels = [.. Enumerable.Range(0, PitSteps + 1).Select(step => (double)step / PitSteps)];
        double[] Limit(double chance) => Array.ConvertAll(levels, level => (double)BinomialQuantile(n, level, chance) / n - level);
        var figure = new Figure("LOO-PIT", "share below, minus uniform", "high then low: predictions are too narrow; low then high: too wide");
        figure.Band("95% of calibrated models", levels, Limit(TailOfAStep), Limit(1 - TailOfAStep), Figure.Faint);
        figure.Guide([0, 1], [0, 0]);
        double[] shares = Array.ConvertAll(levels, level => level == 0 ? 0 : (double)values.Count(value => value <= level) / n - level);
        figure.Line("data", levels, shares, Figure.Ink, 2);
        return figure;
    }

    private static int BinomialQuantile(int trials, double probability, double chance)
    {
        (int low, int high) = (0, trials);
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            (low, high) = Binomial.CDF(probability, trials, middle) < chance ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private static Figure WithCurves(Figure figure, Bins grid, double[] data, double[][] replicates)
    {
        foreach ((int index, double[] values) in replicates.Take(Curves).Index())
        {
            Attributes line = figure.Line("simulated", grid.Centres, DensityCharts.OfFewValues(grid, values), Figure.Pale, 1);
            (line["showlegend"], line["legendgroup"], line["hoverinfo"]) = (index == 0, "simulated", "skip");
        }

        figure.Line("data", grid.Centres, DensityCharts.OfFewValues(grid, data), Figure.Ink, 2.5);
        return figure;
    }

    private static Figure WithBars(Figure figure, Bins bins, double[] data, double[][] replicates)
    {
        double[][] heights = Array.ConvertAll(replicates, bins.Heights);
        SortedDraws[] byBin = [.. Enumerable.Range(0, bins.Count).Select(bin => SortedDraws.Of(Array.ConvertAll(heights, each => each[bin])))];
        figure.Bars("data", bins, bins.Heights(data), Figure.Pale);
        double[] places = [.. bins.Centres.SelectMany(centre => new[] { centre, centre, double.NaN })];
        figure.Line("90% of simulated", places, [.. byBin.SelectMany(bin => new[] { bin.Quantile(0.05), bin.Quantile(0.95), double.NaN })], Figure.Ink);
        figure.Points("median", bins.Centres, Array.ConvertAll(byBin, bin => bin.Quantile(0.5)), Figure.Ink, 5);
        return figure;
    }
}
