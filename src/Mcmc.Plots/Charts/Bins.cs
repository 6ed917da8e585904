namespace Mcmc.Plots;

/// <summary>Bins of equal width over the body of some draws. A far tail is left outside, or it would squeeze the rest into one bin.</summary>
internal sealed record Bins(double Low, double Width, int Count, bool AreWhole)
{
    private const int MostBars = 80;

    public double High => Low + Width * Count;

    public double[] Centres => [.. Enumerable.Range(0, Count).Select(i => Low + (i + 0.5) * Width)];

    /// <summary>Bins for a histogram, by the rule of Freedman and Diaconis. Whole numbers get whole widths.</summary>
    public static Bins For(SortedDraws sorted)
    {
        if (sorted.Values.Length == 0)
        {
            return new(0, 1, 0, AreWhole: true);
        }

        double lower = sorted.Quantile(0.05), upper = sorted.Quantile(0.95), reach = upper > lower ? 1.5 * (upper - lower) : double.PositiveInfinity;
        double low = Array.Find(sorted.Values, x => x >= lower - reach), high = Array.FindLast(sorted.Values, x => x <= upper + reach);
        double width = 2 * (sorted.Quantile(0.75) - sorted.Quantile(0.25)) / Math.Cbrt(sorted.Values.Length), span = high - low;
        if (span == 0 || (Math.Max(-low, high) < 1e15 && Array.TrueForAll(sorted.Values, double.IsInteger)))
        {
            width = span < MostBars ? 1 : Math.Ceiling(Math.Max(width, span / MostBars));
            return new(low - 0.5, width, (int)(span / width) + 1, AreWhole: true);
        }

        int count = (int)Math.Clamp(Math.Ceiling(span / width), 10, MostBars);
        return new(low, high / count - low / count, count, AreWhole: false);
    }

    public Bins Split(int count) => new(Low, Width / count * Count, count, AreWhole: false);

    /// <summary>The share of the values in each bin, over its width.</summary>
    public double[] Heights(double[] values)
    {
        double[] heights = new double[Count];
        foreach (double value in values)
        {
            if (IndexOf(value) is >= 0 and int bin)
            {
                heights[bin]++;
            }
        }

        return Array.ConvertAll(heights, count => count / values.Length / Width);
    }

    public string? OutsideNote(double[] values, string what = "draws")
    {
        int outside = values.Count(value => IndexOf(value) < 0);
        return outside > 0 ? Text.Invariant($"{outside:N0} of {values.Length:N0} {what} lie further out") : null;
    }

    /// <summary>-1 for a value outside the bins. The last edge belongs to the last bin, give or take rounding.</summary>
    private int IndexOf(double value)
    {
        double place = (value - Low) / Width;
        return place >= 0 && place <= Count + 1e-9 ? Math.Min((int)place, Count - 1) : -1;
    }
}
