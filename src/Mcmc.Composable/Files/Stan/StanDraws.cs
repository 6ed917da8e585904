namespace Mcmc;

/// <summary>Draws read from Stan CSV files, with the warnings that their statistics call for.</summary>
internal sealed class StanDraws : Draws
{
    private readonly StanChain[] _chains;

    public StanDraws(StanChain[] chains)
    {
        _chains = chains;
        Columns = Join(chain => chain.Columns);
        Statistics = Join(chain => chain.Statistics);
    }

    private protected override IColumns Columns { get; }

    private protected override IColumns Statistics { get; }

    public override string ToString() => Summary().ToString();

    public static string[] WarnOfDivergences(Draws draws)
    {
        double[][] chains = draws.StatisticNames.Contains(StanNames.Divergences) ? draws.Statistic(StanNames.Divergences) : [];
        double count = chains.SelectMany(chain => chain).Where(double.IsFinite).Sum();
        const string Advice = "Raise the target acceptance, or reparameterise.";
        return count > 0 ? [Text.Invariant($"There were {count} divergences, so the draws may miss part of the target. {Advice}")] : [];
    }

    private protected override IEnumerable<string> Warnings()
    {
        foreach (string shortfall in _chains.Select(chain => chain.Shortfall).OfType<string>())
        {
            yield return shortfall;
        }

        foreach (string divergences in WarnOfDivergences(this))
        {
            yield return divergences;
        }

        if (_chains.Sum(chain => Values(chain, StanNames.TreeDepth).Count(depth => depth >= chain.MaxDepth)) is > 0 and int cutShort)
        {
            yield return Text.Invariant($"{cutShort} trajectories reached the maximum depth, which slows mixing but adds no bias.");
        }

        if (_chains.Select(EnergyOf).Where(mixing => mixing.IsLow).MinBy(mixing => mixing.Fraction) is { } worst)
        {
            yield return Text.Invariant($"E-BFMI is {worst.Fraction:F2} in a chain, and should be above 0.3. Look for a funnel or a heavy tail.");
        }
    }

    private static IEnumerable<double> Values(StanChain chain, string statistic) => chain.Statistics.GetValueOrDefault(statistic, []).Where(double.IsFinite);

    private static EnergyMixing EnergyOf(StanChain chain)
    {
        var mixing = new EnergyMixing();
        foreach (double energy in Values(chain, StanNames.Energy))
        {
            mixing.Add(energy);
        }

        return mixing;
    }

    private StoredColumns Join(Func<StanChain, OrderedDictionary<string, double[]>> part)
    {
        string[] names = [.. part(_chains[0]).Keys];
        foreach (StanChain chain in _chains)
        {
            if (names.Except(part(chain).Keys).Concat(part(chain).Keys.Except(names)).FirstOrDefault() is { } odd)
            {
                throw new InvalidDataException($"{chain.Path} and {_chains[0].Path} are not chains of one run: only one of them has '{odd}'.");
            }
        }

        return new(names, index => [.. _chains.Select(chain => (double[])part(chain)[names[index]].Clone())]);
    }
}
