namespace Mcmc.Plots;

/// <summary>The median and central intervals of several columns, one below another.</summary>
internal static class ForestChart
{
    private const int MostColumns = 500, RowPixels = 18;

    public static Figure Of(Draws draws, IReadOnlyList<string> names)
    {
        string[] shown = [.. names.Take(MostColumns)];
        double[] levels = [0.05, 0.25, 0.5, 0.75, 0.95], rows = [.. Enumerable.Range(0, shown.Length).Select(row => (double)row)];
        double[][] quantiles = [.. shown.Select(name => Array.ConvertAll(levels, new ColumnDraws(draws.Column(name)).Quantile))];
        var figure = new Figure("", "", Series.ThinnedNote(shown.Length, names.Count, "columns"));

        // NaN breaks the line between one interval and the next.
        double[] ends = [.. rows.SelectMany(row => new[] { row, row, double.NaN })];
        Attributes outer = figure.Line("90%", [.. quantiles.SelectMany(q => new[] { q[0], q[4], double.NaN })], ends, Figure.Pale, 2.5);
        (outer["mode"], outer["marker.size"]) = ("lines+markers", 2.5);
        figure.Line("50%", [.. quantiles.SelectMany(q => new[] { q[1], q[3], double.NaN })], ends, Figure.Accent, 5);
        figure.Points("median", [.. quantiles.Select(q => q[2])], rows, Figure.Ink, 8);
        figure.Traces.ForEach(trace => trace["hoverinfo"] = "x+name");

        figure.NameRows(shown);
        figure.Layout["height"] = Math.Max(280, RowPixels * shown.Length + 80);
        return figure;
    }
}
