namespace Mcmc.Plots;

/// <summary>The energy about each chain's mean, beside its changes from draw to draw.</summary>
internal static class EnergyChart
{
    /// <summary>Null if no kernel recorded an energy.</summary>
    public static Figure? Of(Draws draws)
    {
        if (!draws.StatisticNames.Contains(StanNames.Energy))
        {
            return null;
        }

        double[][] chains = [.. new Series("", draws.Statistic(StanNames.Energy)).Finite.Where(chain => chain.Length > 1)];
        double[][] levels = Array.ConvertAll(chains, Centred), changes = Array.ConvertAll(chains, Changes);
        double[] fractions = [.. changes.Zip(levels, (change, level) => change.Sum(x => x * x) / level.Sum(x => x * x))];
        SortedDraws all = new Series("", [.. levels, .. changes]).Sorted;
        Bins bins = Bins.For(all);

        double worst = fractions.DefaultIfEmpty().Min();
        string? bfmi = fractions.Length > 0 ? Text.Invariant($"E-BFMI is {worst:F2} in the worst chain, and should be above 0.3") : null;
        var figure = new Figure("energy", "density", bfmi, bins.OutsideNote(all.Values, "values"));
        figure.Bars("energy about its mean", bins, bins.Heights([.. levels.SelectMany(chain => chain)]), Figure.Accent)["opacity"] = 0.6;
        figure.Bars("change in energy", bins, bins.Heights([.. changes.SelectMany(chain => chain)]), Figure.Warm)["opacity"] = 0.6;
        figure.Layout["barmode"] = "overlay";
        return figure;
    }

    private static double[] Changes(double[] values) => [.. values.Skip(1).Zip(values, (next, last) => next - last)];

    private static double[] Centred(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }
}
