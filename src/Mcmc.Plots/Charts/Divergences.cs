namespace Mcmc.Plots;

/// <summary>The draws at which some kernel diverged: how many there are, and a few hundred of them to mark.</summary>
internal sealed record Divergences(int Count, (int Chain, int Draw)[] Marked)
{
    private const int MostMarked = 300;

    public string? Note => Series.ThinnedNote(Marked.Length, Count, "divergences");

    public static Divergences Of(Draws draws)
    {
        (int Chain, int Draw)[] all = [.. draws.StatisticNames.Where(CountsDivergences).Select(draws.Statistic).SelectMany(PlacesAboveZero).Distinct()];
        return new(all.Length, [.. Series.Spaced(all.Length, MostMarked).Select(i => all[i])]);
    }

    // A second gradient kernel reports "divergences 2".
    private static bool CountsDivergences(string statistic) => statistic.TrimEnd("0123456789 ".ToCharArray()) == StanNames.Divergences;

    private static IEnumerable<(int Chain, int Draw)> PlacesAboveZero(double[][] counts) =>
        from chain in Enumerable.Range(0, counts.Length)
        from draw in Enumerable.Range(0, counts[chain].Length)
        where counts[chain][draw] > 0
        select (chain, draw);
}
