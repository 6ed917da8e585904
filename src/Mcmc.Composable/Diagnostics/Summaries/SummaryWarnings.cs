namespace Mcmc;

/// <summary>Collects the troubles of every column, and words each kind once.</summary>
internal sealed class SummaryWarnings(int columnCount)
{
    // The limits that Vehtari et al. (2021) recommend.
    public const double LargestRHat = 1.01;
    public const int SmallestEssPerChain = 100;
    private const int NamesShown = 4;

    private readonly Trouble _absent = new(), _tooFew = new(), _constant = new(), _stuck = new(), _infinite = new();
    private readonly Trouble _rHat = new(), _presence = new(), _bulk = new(), _tail = new();
    private bool[] _isStuck = [];
    private int _shortest = int.MaxValue, _longest;

    public void Inspect(ColumnSummary row, ColumnDraws draws, double[][] chains)
    {
        int shortest = int.MaxValue, longest = 0;
        foreach (double[] chain in chains)
        {
            (shortest, longest) = (Math.Min(shortest, chain.Length), Math.Max(longest, chain.Length));
        }

        if (_longest == 0 || (_shortest == _longest && shortest < longest))
        {
            (_shortest, _longest) = (shortest, longest);
        }

        if (row.SharePresent is > 0 and < 1 && PresenceRHat(chains) is > LargestRHat and double disagreement)
        {
            _presence.Add(row.Name, disagreement);
        }

        if (draws.Pooled.Values.Length > 0 && !double.IsFinite(row.Mean))
        {
            _infinite.Add(row.Name);
        }

        InspectMixing(row, draws, chains.Length);
    }

    public List<string> Lines()
    {
        if (columnCount == 0)
        {
            return [];
        }

        if (_longest == 0)
        {
            return ["There are no draws, so nothing can be estimated. If the run was cancelled, let it go on beyond warm-up."];
        }

        List<string> lines = [];
        if (_shortest < _longest)
        {
            lines.Add(Text.Invariant($"The chains differ in length, from {_shortest} to {_longest} draws. ")
                + "The estimates use every draw, but R-hat and ESS only compare chains over a common length.");
        }

        Say(_stuck, (names, _) => $"{StuckChains()} stuck at one value of {names}. Do not use these estimates, or their ESS. "
            + "Check the start, and look for a kernel that accepts nothing.");
        Say(_constant, (names, _) => $"Every draw of {names} is the same, so R-hat and ESS are undefined. "
            + "Unless that is intended, check that some kernel moves it and that its proposals are accepted.");
        Say(_rHat, (names, worst) => Text.Invariant($"The chains have not converged: R-hat is above 1.01 for {names}, at worst {worst:F3}. ")
            + "Run a longer warm-up and more draws. If it stays high, look for several modes, or reparameterise.");
        Say(_presence, (names, worst) => Text.Invariant($"The chains disagree on how often there is a value of {names}: R-hat is at worst {worst:F3}. ")
            + "Run longer, or improve the moves between models.");
        Say(_bulk, (names, worst) => Text.Invariant($"Bulk ESS is below 100 a chain for {names}, at worst {-worst:F0} in all. ")
            + "Means, medians and R-hat may be unreliable. Take more draws, or use a kernel that mixes faster.");
        Say(_tail, (names, worst) => Text.Invariant($"Tail ESS is below 100 a chain for {names}, at worst {-worst:F0} in all. ")
            + "The 5% and 95% quantiles may be unreliable. Take more draws.");
        Say(_infinite, (names, _) => $"Some draws of {names} are infinite, so only quantiles and ranks mean anything. "
            + "Look for an overflow, or record the logarithm instead.");
        Say(_tooFew, (names, _) => $"There are too few draws of {names} to judge convergence. Take more draws.");
        Say(_absent, (names, _) => $"No draw has a value of {names}: all are absent or NaN. Check how it is computed, or whether its model is ever visited.");
        return lines;

        void Say(Trouble trouble, Func<string, double, string> words)
        {
            if (trouble.Names.Count > 0)
            {
                lines.Add(words(ColumnNames.List(trouble.Names, NamesShown), trouble.Worst));
            }
        }
    }

    private static double PresenceRHat(double[][] chains)
    {
        var presence = new PooledChains(Array.ConvertAll(chains, chain => Array.ConvertAll(chain, x => double.IsNaN(x) ? 0.0 : 1.0)));
        return new HalfChains(presence.Split(presence.Values), presence.HalfLength).RHat;
    }

    private void InspectMixing(ColumnSummary row, ColumnDraws draws, int chainCount)
    {
        PooledChains pooled = draws.Pooled;
        if (pooled.Values.Length == 0)
        {
            _absent.Add(row.Name);
        }
        else if (pooled.HalfLength >= 3 && Sums.IsConstant(pooled.Values))
        {
            _constant.Add(row.Name);
        }
        else if (draws.StuckChains.Count > 0)
        {
            _stuck.Add(row.Name);
            Array.Resize(ref _isStuck, Math.Max(_isStuck.Length, chainCount));
            draws.StuckChains.ForEach(chain => _isStuck[chain] = true);
        }
        else if (double.IsNaN(row.EssBulk))
        {
            _tooFew.Add(row.Name);
        }
        else
        {
            int enough = SmallestEssPerChain * pooled.ComparedChains;
            if (row.EssBulk < enough)
            {
                _bulk.Add(row.Name, -row.EssBulk);
            }

            if (row.EssTail < enough)
            {
                _tail.Add(row.Name, -row.EssTail);
            }
        }

        if (row.RHat > LargestRHat && pooled.HalfLength >= 3)
        {
            _rHat.Add(row.Name, row.RHat);
        }
    }

    private string StuckChains()
    {
        string[] chains = [.. Enumerable.Range(0, _isStuck.Length).Where(chain => _isStuck[chain]).Select(Text.Of)];
        return chains.Length == 1 ? $"Chain {chains[0]} is" : $"Chains {ColumnNames.List(chains, NamesShown)} are";
    }

    /// <summary>The columns that have one kind of trouble, the worst first.</summary>
    private sealed class Trouble
    {
        public List<string> Names { get; } = [];

        public double Worst { get; private set; } = double.NegativeInfinity;

        public void Add(string name, double severity = 0)
        {
            Names.Insert(severity > Worst ? 0 : Names.Count, name);
            Worst = Math.Max(Worst, severity);
        }
    }
}
