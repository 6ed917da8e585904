namespace Mcmc.Plots;

/// <summary>The results of cross-validation.</summary>
internal static class LooCharts
{
    private const int MostPoints = 3000, MostDoubtful = 500, RowPixels = 44;

    public static Figure ParetoK(CrossValidation loo)
    {
        Vec<double> k = loo.ParetoK;
        double limit = loo.LargestReliableK, ceiling = k.Where(double.IsFinite).Append(1).Max();
        int[] doubtful = [.. Enumerable.Range(0, k.Length).Where(point => k[point] > limit).OrderByDescending(point => k[point]).Take(MostDoubtful)];
        int[] reliable = [.. Series.Spaced(k.Length, MostPoints).Where(point => k[point] <= limit && double.IsFinite(k[point]))];
        string? infinite = k.Any(double.IsPositiveInfinity) ? "an infinite k is shown at the top" : null;
        var figure = new Figure("point", "Pareto k", Series.ThinnedNote(reliable.Length + doubtful.Length, k.Length, "points"), infinite);
        void Add(string name, int[] points, string colour, double size)
        {
            double[] heights = Array.ConvertAll(points, point => Math.Min(k[point], ceiling));
            Attributes marks = figure.Points(name, Array.ConvertAll(points, point => (double)point), heights, colour, size, 0.8);
            (marks["text"], marks["hoverinfo"]) = (Array.ConvertAll(points, point => Figure.Escape(loo.Points[point])), "text+y");
        }

        Add("reliable", reliable, Figure.Accent, 5);
        Add(Text.Invariant($"above {limit:F2}"), doubtful, Figure.Alarm, 8);
        figure.Guide([-0.5, k.Length - 0.5], [limit, limit]);
        return figure;
    }

    public static Figure Comparison(ModelComparison models)
    {
        double[] rows = [.. Enumerable.Range(0, models.Count).Select(row => (double)row)];
        double[] ends = [.. rows.SelectMany(row => new[] { row, row, double.NaN })];
        double[] Within(int errors) => [.. models.Select(model => model.Difference)
            .SelectMany(difference => new[] { -errors, errors, double.NaN }.Select(side => difference.Value + side * difference.StandardError))];
        var figure = new Figure("elpd minus that of the best model", "");
        figure.Guide([0, 0], [-0.6, models.Count - 0.4]);
        Attributes outer = figure.Line("2 standard errors", Within(2), ends, Figure.Pale, 2.5);
        (outer["mode"], outer["marker.size"]) = ("lines+markers", 2.5);
        figure.Line("1 standard error", Within(1), ends, Figure.Accent, 5);
        figure.Points("difference", [.. models.Select(model => model.Difference.Value)], rows, Figure.Ink, 8)["hoverinfo"] = "x";
        figure.NameRows([.. models.Select(model => model.Name)]);
        figure.Layout["height"] = RowPixels * models.Count + 110;
        return figure;
    }
}
