namespace Mcmc.Plots;

/// <summary>How each chain's draws are spread over the ranks of all draws, relative to an even spread.</summary>
internal static class RankChart
{
    private const int BinCount = 20;

    public static Figure Of(Series series)
    {
        var figure = new Figure($"rank of {series.Name} (%)", "relative frequency", series.FiniteNote, series.ChainsNote);
        double[] edges = [.. Enumerable.Range(0, BinCount + 1).Select(i => 100.0 * i / BinCount)];
        double top = 1.5;
        foreach ((int chain, double[] counts) in Counts(series).Take(series.Shown.Length).Index())
        {
            double[] heights = [.. counts.Append(counts[^1]).Select(count => count * BinCount / series.Finite[chain].Length)];
            figure.ChainLine(chain, edges, heights)["line.shape"] = "hv";
            top = heights.Aggregate(top, double.MaxNumber);
        }

        figure.Guide([0, 100], [1, 1]);
        figure.Layout["yaxis.range"] = new[] { 0, 1.05 * top };
        return figure;
    }

    /// <summary>Tied draws share all their ranks. With average ranks, a discrete column could never look flat.</summary>
    private static double[][] Counts(Series series)
    {
        (double[] values, int[] positions) = (series.Sorted.Values, series.Sorted.Positions);
        int[] chainAt = [.. series.Finite.SelectMany((draws, chain) => Enumerable.Repeat(chain, draws.Length))];
        double[][] counts = Array.ConvertAll(series.Finite, _ => new double[BinCount]);
        for (int start = 0, end = 0; start < values.Length; start = end)
        {
            while (end < values.Length && values[end] == values[start])
            {
                end++;
            }

            double from = (double)start * BinCount / values.Length, to = (double)end * BinCount / values.Length;
            for (int bin = (int)from; bin < to; bin++)
            {
                double share = (Math.Min(to, bin + 1) - Math.Max(from, bin)) / (to - from);
                for (int i = start; i < end; i++)
                {
                    counts[chainAt[positions[i]]][bin] += share;
                }
            }
        }

        return counts;
    }
}
