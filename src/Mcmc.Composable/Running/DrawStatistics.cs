namespace Mcmc;

internal static class DrawStatistics
{
    /// <summary>The statistics that a trace keeps at each draw. Where kernels share a name, the later ones get " 2", " 3" and so on.</summary>
    public static IEnumerable<(string Name, Statistic Statistic)> Of(Stepper root) =>
        Tree.Walk(root, node => [.. node.Parts.Where(part => !part.IsPooled)])
            .SelectMany(node => node.Statistics.Where(statistic => statistic.PerDraw))
            .GroupBy(statistic => statistic.Name)
            .SelectMany(same => same.Select((statistic, i) => (i == 0 ? same.Key : Text.Invariant($"{same.Key} {i + 1}"), statistic)));
}
