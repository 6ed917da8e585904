namespace Mcmc.Plots;

/// <summary>A lower triangle of scatter plots, in which a row shares its y axis and a column its x axis.</summary>
internal static class PairsChart
{
    public const int MostColumns = 8;
    private const int MostPointsPerPanel = 3000, MostPoints = 9000;
    private const double Gap = 0.025;

    public static Figure Of(Draws draws, IReadOnlyList<string> names)
    {
        int side = names.Count - 1;
        double[][] first = draws.Column(names[0]);
        long total = first.Sum(chain => (long)chain.Length);
        int perChain = Math.Max(1, Math.Min(MostPointsPerPanel, MostPoints / (side * (side + 1) / 2)) / first.Length);
        (int Chain, int Draw)[] kept = [.. first.SelectMany((values, chain) => Series.Spaced(values.Length, perChain).Select(i => (chain, i)))];
        Divergences divergences = Divergences.Of(draws);
        (double[] Kept, double[] Divergent)[] points = [.. names.Select(draws.Column).Select(chains => (Pick(chains, kept), Pick(chains, divergences.Marked)))];

        var figure = new Figure("", "");
        for (int row = 0; row < side; row++)
        {
            Attributes x = figure.Axis("xaxis" + Suffix(row), names[row]), y = figure.Axis("yaxis" + Suffix(row), names[row + 1]);
            (x["domain"], x["anchor"]) = (Domain(row, side), "y" + Suffix(side - 1));
            (y["domain"], y["anchor"]) = (Domain(side - 1 - row, side), "x");
            for (int column = 0; column <= row; column++)
            {
                Place(figure.Points("draw", points[column].Kept, points[row + 1].Kept, Figure.Accent, 3.5, 0.3), row, column);
                if (divergences.Count > 0)
                {
                    Place(figure.Points("divergence", points[column].Divergent, points[row + 1].Divergent, Figure.Alarm, 5, 0.85), row, column);
                }
            }
        }

        string[] notes = [.. new[] { Series.ThinnedNote(kept.Length, total, "draws"), divergences.Note }.OfType<string>()];
        if (notes.Length > 0)
        {
            figure.Layout["xaxis.title.text"] = $"{Figure.Escape(names[0])}<br>{Figure.Note(notes)}";
        }

        figure.Layout["height"] = Math.Max(420, 150 * side + 70);
        return figure;
    }

    private static double[] Pick(double[][] chains, (int Chain, int Draw)[] places) => Array.ConvertAll(places, at => chains[at.Chain][at.Draw]);

    private static string Suffix(int axis) => axis == 0 ? "" : Text.Of(axis + 1);

    private static double[] Domain(int place, int side) => [place * (1 + Gap) / side, Math.Min(1, (place + 1) * (1 + Gap) / side - Gap)];

    private static void Place(Attributes points, int row, int column)
    {
        (points["xaxis"], points["yaxis"]) = ("x" + Suffix(column), "y" + Suffix(row));

        // One entry in the legend stands for the same points in every panel.
        (points["showlegend"], points["legendgroup"]) = (row == 0, points.Values["name"]);
    }
}
