namespace Mcmc.Plots;

/// <summary>The draws at which some kernel diverged: how many there are, and a few hundred of them to mark.</summary>
internal sealed record Divergences(int Count, (int Chain, int Draw)[] Marked)
{
    private const int MostMarked = 300;

    public string? Note => Series.ThinnedNote(Marked.Length, Count, "divergences");

    public static Divergences Of(Draws draws)
    {
        // A second gradient kernel reports "divergences 2".
        (int Chain, int Draw)[] all =
        [
            .. draws.StatisticNames.Where(name => name.TrimEnd("0123456789 ".ToCharArray()) == StanNames.Divergences)
                .SelectMany(name => draws.Statistic(name).SelectMany((counts, chain) => Enumerable.Range(0, counts.Length).Where(i => counts[i] > 0).Select(i => (chain, i))))
                .Distinct(),
        ];
        return new(all.Length, [.. Series.Spaced(all.Length, MostMarked).Select(i => all[i])]);
    }
}
