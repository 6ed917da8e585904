namespace Mcmc;

/// <summary>
/// Collects the troubles of every column, and words each kind once. R-hat and ESS are noisy, and among many columns some pass
/// their limits by chance, so these are spoken of only if the worst is beyond what chance would give.
/// </summary>
/// <param name="columnCount">The number of columns.</param>
/// <param name="mayBeConstant">Whether a column is right to be constant. If that is not known, it is guessed.</param>
/// <param name="causeOf">The cause of a column's trouble, where the target knows one. It then stands in place of the symptoms.</param>
internal sealed class SummaryWarnings(int columnCount, Predicate<string>? mayBeConstant, CauseOfColumn? causeOf)
{
    // The limits that Vehtari et al. (2021) recommend.
    public const double LargestRHat = 1.01;
    public const int SmallestEssPerChain = 100;
    private const int NamesShown = 4;
    private const double HopelessRHat = 1.1;

    // For the R-hats of all columns together. The error of the ESS that goes into each chance makes the real rate a few times this.
    private const double FalseAlarmRate = 0.002;

    // The variance of the log of an estimated ESS is about this over the ESS, for a sum over three autocorrelation times (Sokal 1997).
    private const double EssNoise = 12;

    private readonly Trouble _absent = new(), _tooFew = new(), _constant = new(), _stuck = new(), _infinite = new();
    private readonly Trouble _rHat = new(), _presence = new(), _bulk = new(), _tail = new();
    private readonly ConstantGuess _guess = new();
    private readonly OrderedDictionary<string, List<string>> _byCause = [];
    private bool[] _isStuck = [];
    private int _shortest = int.MaxValue, _longest, _essLimit, _nearEssLimit;
    private bool _disagree, _disagreeOnPresence;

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

        if (row.SharePresent is > 0 and < 1 && Presence(chains) is { RHat: > LargestRHat } presence)
        {
            _presence.Add(row.Name, presence.RHat);
            _disagreeOnPresence |= IsBeyondChance(presence.ChanceOfRHat(SmallestEssPerChain * chains.Length));
        }

        _guess.Add(row, draws.Pooled.Values);
        if (draws.Pooled.Values.Length > 0 && !double.IsFinite(row.Mean))
        {
            _infinite.Add(row.Name);
        }

        if (CauseOf(row, draws, chains.Length) is { } cause)
        {
            _byCause.TryAdd(cause, []);
            _byCause[cause].Add(row.Name);
        }
        else
        {
            InspectMixing(row, draws, chains.Length);
        }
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

        List<string> lines = [.. _byCause.Select(each => each.Key.Replace("{0}", ColumnNames.List(each.Value, NamesShown), StringComparison.Ordinal))];
        if (_shortest < _longest)
        {
            lines.Add(Text.Invariant($"The chains differ in length, from {_shortest} to {_longest} draws. ")
                + "The estimates use every draw, but R-hat and ESS only compare chains over a common length.");
        }

        _constant.Names.RemoveAll(mayBeConstant ?? _guess.MayBeConstant);
        double lowEss = LowestEssByChance();
        Say(_stuck, (names, _) => $"{StuckChains()} stuck at one value of {names}. Do not use these estimates, or their ESS. "
            + "Check the start, and look for a kernel that accepts nothing.");
        Say(_constant, (names, _) => $"Every draw of {names} is the same, so R-hat and ESS are undefined. "
            + "Unless that is intended, check that some kernel moves it and that its proposals are accepted.");
        Say(_rHat, (names, worst) => Text.Invariant($"The chains have not converged: R-hat is above 1.01 for {names}, at worst {worst:F3}. ")
            + "Run a longer warm-up and more draws. If it stays high, look for several modes, or reparameterise.", _disagree);
        Say(_presence, (names, worst) => Text.Invariant($"The chains disagree on how often there is a value of {names}: R-hat is at worst {worst:F3}. ")
            + "Run longer, or improve the moves between models.", _disagreeOnPresence);
        Say(_bulk, (names, worst) => Text.Invariant($"Bulk ESS is below 100 a chain for {names}, at worst {-worst:F0} in all. ")
            + "Means, medians and R-hat may be unreliable. Take more draws, or use a kernel that mixes faster.", -_bulk.Worst < lowEss);
        Say(_tail, (names, worst) => Text.Invariant($"Tail ESS is below 100 a chain for {names}, at worst {-worst:F0} in all. ")
            + "The 5% and 95% quantiles may be unreliable. Take more draws.", -_tail.Worst < lowEss);
        Say(_infinite, (names, _) => $"Some draws of {names} are infinite, so only quantiles and ranks mean anything. "
            + "Look for an overflow, or record the logarithm instead.");
        Say(_tooFew, (names, _) => $"There are too few draws of {names} to judge convergence. Take more draws.");
        Say(_absent, (names, _) => $"No draw has a value of {names}: all are absent or NaN. Check how it is computed, or whether its model is ever visited.");
        return lines;

        void Say(Trouble trouble, Func<string, double, string> words, bool isBeyondChance = true)
        {
            if (trouble.Names.Count > 0 && isBeyondChance)
            {
                lines.Add(words(ColumnNames.List(trouble.Names, NamesShown), trouble.Worst));
            }
        }
    }

    private static HalfChains Presence(double[][] chains)
    {
        var presence = new PooledChains(Array.ConvertAll(chains, chain => Array.ConvertAll(chain, x => double.IsNaN(x) ? 0.0 : 1.0)));
        return new HalfChains(presence.Split(presence.Values), presence.HalfLength);
    }

    private string? CauseOf(ColumnSummary row, ColumnDraws draws, int chainCount)
    {
        if (causeOf is null || draws.Pooled.Values.Length == 0 || draws.Pooled.HalfLength < 3)
        {
            return null;
        }

        bool isConstant = Sums.IsConstant(draws.Pooled.Values);
        bool isStill = isConstant ? mayBeConstant?.Invoke(row.Name) != true : draws.StuckChains.Count == chainCount;
        return isStill || row.RHat > HopelessRHat ? causeOf(row.Name, isStill) : null;
    }

    private bool IsBeyondChance(double chance) => !(chance * columnCount >= FalseAlarmRate);

    /// <summary>The median of the least estimate, if the ESS of all the columns near the limit were at it. For one such column it is the limit.</summary>
    private double LowestEssByChance()
    {
        double standardErrors = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, Math.Pow(0.5, 1.0 / Math.Max(1, _nearEssLimit)));
        return _essLimit * Math.Exp(-standardErrors * Math.Sqrt(EssNoise / _essLimit));
    }

    private void InspectMixing(ColumnSummary row, ColumnDraws draws, int chainCount)
    {
        PooledChains pooled = draws.Pooled;
        int enough = SmallestEssPerChain * pooled.ComparedChains;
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
            _essLimit = Math.Max(_essLimit, enough);
            _nearEssLimit += double.MinNumber(row.EssBulk, row.EssTail) < 2 * enough ? 1 : 0;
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
            _disagree = _disagree || IsBeyondChance(draws.ChanceOfRHat(enough));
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
