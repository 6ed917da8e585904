namespace Mcmc.Plots;

/// <summary>How each chain of one column moves from draw to draw.</summary>
internal static class ChainCharts
{
    public const int UsualMaxLag = 30;

    // For all chains together.
    private const int MostPoints = 4000;

    public static Figure Trace(Series series, Divergences divergences)
    {
        int most = PointsPerChain(series), longest = series.Shown.Max(chain => chain.Length);
        int stretch = longest <= most ? 1 : (int)Math.Ceiling(2.0 * longest / most);
        string? thinned = stretch > 1 ? Text.Invariant($"the lowest and highest of every {stretch:N0} draws") : null;
        var figure = new Figure("draw", series.Name, thinned, series.ChainsNote, divergences.Note);
        figure.Layout["xaxis.exponentformat"] = "SI";
        foreach ((int chain, double[] values) in series.Shown.Index())
        {
            int[]? kept = stretch > 1 ? [.. Extremes(values, stretch)] : null;
            Attributes line = figure.ChainLine(chain, kept is null ? null : Numbers(kept), kept is null ? values : Pick(values, kept), 0.8);
            line["opacity"] = 0.75;
            if (series.Finite[chain].Length < values.Length || values.Length == 1)
            {
                // A draw between two gaps has no line to it.
                (line["mode"], line["marker.size"]) = ("lines+markers", 2);
            }
        }

        if (divergences.Count > 0)
        {
            double floor = series.Finite.Where(chain => chain.Length > 0).Select(chain => chain.Min()).DefaultIfEmpty().Min();
            double[] x = Numbers(divergences.Marked.Select(at => at.Draw));
            Attributes rug = figure.Points("divergence", x, Array.ConvertAll(x, _ => floor), Figure.Alarm, 7);
            (rug["marker.symbol"], rug["hoverinfo"]) = ("line-ns-open", "x+name");
            figure.Layout["xaxis.range"] = new double[] { 0, longest };
        }

        return figure;
    }

    public static Figure Autocorrelation(Series series, int maxLag)
    {
        var figure = new Figure("lag", $"autocorrelation of {series.Name}", series.FiniteNote, series.ChainsNote);
        foreach ((int chain, double[] values) in series.Finite.Take(series.Shown.Length).Index().Where(entry => entry.Item.Length > 0))
        {
            figure.ChainLine(chain, null, Diagnostics.Autocorrelation(values, maxLag));
        }

        figure.Guide([0, Math.Clamp(series.Finite.Max(chain => chain.Length) - 1, 0, maxLag)], [0, 0]);
        return figure;
    }

    public static Figure RunningMean(Series series)
    {
        var figure = new Figure("draw", $"mean of {series.Name} so far", series.FiniteNote, series.ChainsNote);
        figure.Layout["xaxis.exponentformat"] = "SI";
        foreach ((int chain, double[] values) in series.Shown.Index())
        {
            double[] means = new double[values.Length];
            double mean = 0;
            for (int i = 0, count = 0; i < values.Length; i++)
            {
                mean += double.IsFinite(values[i]) ? (values[i] - mean) / ++count : 0;
                means[i] = count > 0 ? mean : double.NaN;
            }

            int[] kept = Series.Spaced(values.Length, PointsPerChain(series));
            figure.ChainLine(chain, Numbers(kept), Pick(means, kept));
        }

        return figure;
    }

    public static Figure Lag(Series series, int lag)
    {
        int[][] kept = Array.ConvertAll(series.Shown, chain => Series.Spaced(chain.Length - lag, PointsPerChain(series)));
        string? thinned = Series.ThinnedNote(kept.Sum(chain => chain.Length), series.Shown.Sum(chain => Math.Max(0L, chain.Length - lag)), "pairs");
        var figure = new Figure(series.Name, Text.Invariant($"{series.Name}, {lag} later"), thinned, series.FiniteNote, series.ChainsNote);
        foreach ((int chain, double[] values) in series.Shown.Index())
        {
            double[] earlier = Pick(values, kept[chain]), later = Pick(values, kept[chain].Select(i => i + lag));
            figure.Points(Text.Invariant($"chain {chain}"), earlier, later, Figure.ColourOf(chain), size: 4, opacity: 0.5);
        }

        return figure;
    }

    private static int PointsPerChain(Series series) => MostPoints / Math.Max(2, series.Shown.Length);

    private static double[] Numbers(IEnumerable<int> indices) => [.. indices.Select(i => (double)i)];

    private static double[] Pick(double[] values, IEnumerable<int> indices) => [.. indices.Select(i => values[i])];

    /// <summary>The places of the extremes of each stretch. Plain thinning would hide the rare excursions that a trace is looked at for.</summary>
    private static IEnumerable<int> Extremes(double[] values, int stretch)
    {
        for (int start = 0; start < values.Length; start += stretch)
        {
            int low = start, high = start;
            for (int i = start; i < Math.Min(values.Length, start + stretch); i++)
            {
                if (double.IsFinite(values[i]))
                {
                    low = values[i] < values[low] || !double.IsFinite(values[low]) ? i : low;
                    high = values[i] > values[high] || !double.IsFinite(values[high]) ? i : high;
                }
            }

            yield return Math.Min(low, high);
            yield return Math.Max(low, high);
        }
    }
}
