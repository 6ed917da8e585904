namespace Mcmc.Plots;

/// <summary>The elements of an array against a predictor: their medians as a curve, in bands of their central intervals.</summary>
internal static class CurveChart
{
    private const int MostSteps = 500, MostPoints = 3000;

    public static Figure Of(Draws draws, string[] columns, double[] x, (double X, double Y)[] data, string xTitle, string yTitle)
    {
        int[] order = [.. Enumerable.Range(0, x.Length).Where(i => double.IsFinite(x[i])).OrderBy(i => x[i])];
        int[] steps = Array.ConvertAll(Series.Spaced(order.Length, MostSteps), rank => order[rank]);
        double[] levels = [0.05, 0.25, 0.5, 0.75, 0.95], places = Array.ConvertAll(steps, i => x[i]);
        double[][] quantiles = Array.ConvertAll(steps, i => Array.ConvertAll(levels, new ColumnDraws(draws.Column(columns[i])).Quantile));
        double[] Level(int level) => Array.ConvertAll(quantiles, each => each[level]);

        (double X, double Y)[] known = Array.FindAll(data, point => double.IsFinite(point.X) && double.IsFinite(point.Y));
        (double X, double Y)[] shown = Array.ConvertAll(Series.Spaced(known.Length, MostPoints), i => known[i]);
        var figure = new Figure(xTitle, yTitle, Series.ThinnedNote(steps.Length, x.Length, "elements"), Series.ThinnedNote(shown.Length, known.Length, "data"));
        figure.Band("90%", places, Level(0), Level(4), Figure.Faint);
        figure.Band("50%", places, Level(1), Level(3), Figure.Pale);
        figure.Line("median", places, Level(2), Figure.Accent, 2);
        if (shown.Length > 0)
        {
            figure.Points("data", Array.ConvertAll(shown, point => point.X), Array.ConvertAll(shown, point => point.Y), Figure.Ink, 5, 0.7);
        }

        return figure;
    }
}
