namespace Mcmc;

/// <summary>Updates a group of independent sites of a discrete vector in O(n), with one vector pass for each value tried. It belongs to one chain.</summary>
internal sealed class SiteSampler(SiteDensities densities, int[]? values)
{
    private const int LongestReachBits = 16, SweepsPerReach = 8;

    private readonly Machine?[] _machines = new Machine?[3];
    private readonly int[] _group = densities.Sites;
    private double[] _table = [];

    /// <summary>The share of sites whose last update was accepted.</summary>
    public double Accepted { get; private set; }

    /// <summary>How many log densities were NaN or plus infinity in the last sweep.</summary>
    public int Invalid { get; private set; }

    /// <summary>The steps of each site of the whole vector, if the values are not listed.</summary>
    public IntegerSteps[] Walks { get; init; } = [];

    /// <summary>Sweeps until impossible sites have had a fair chance to move. They reach ever farther, and so find a value that is near.</summary>
    public ModelPoint MakePossible(ModelPoint point, Rng rng) => Enumerable.Range(0, values is null ? SweepsPerReach * (LongestReachBits + 1) : 1)
        .Aggregate(point, (moved, sweep) => Sweep(moved, null, rng, reach: 2 << sweep / SweepsPerReach));

    /// <summary>Tunes each site's walk by the proposal of the last sweep.</summary>
    public void Tune(double warmupProgress)
    {
        for (int i = 0; i < _group.Length; i++)
        {
            double ratio = Math.Exp(_table[2 * i + 1] - _table[2 * i]);
            Walks[_group[i]].Tune(double.IsNaN(ratio) ? 0 : Math.Min(1, ratio), warmupProgress);
        }
    }

    public ModelPoint Sweep(ModelPoint point, double? power, Rng rng, int? reach = null)
    {
        TermSet termSet = Blanket.At(power);
        Machine machine = _machines[(int)termSet] ??= new(densities[termSet]);
        densities.Block.Layout.ValuesOf(point).CopyTo(machine.Input(0));
        machine.Input(2)[0] = power ?? 1;
        machine.Prepare();
        double[] sites = densities.Block.Get(point);
        _table = _table.Length > 0 ? _table : new double[_group.Length * (values?.Length ?? 2)];
        Invalid = 0;
        Accepted = (double)(values is null ? Metropolis(machine, sites, reach, rng) : Gibbs(machine, sites, values, rng)) / _group.Length;
        return densities.Block.Set(point, sites);
    }

    private int Gibbs(Machine machine, double[] sites, int[] listed, Rng rng)
    {
        Span<double> trial = machine.Input(1);
        sites.CopyTo(trial);
        for (int k = 0; k < listed.Length; k++)
        {
            foreach (int site in _group)
            {
                trial[site] = listed[k];
            }

            Tabulate(machine, k, listed.Length);
        }

        int drawn = 0;
        for (int i = 0; i < _group.Length; i++)
        {
            ReadOnlySpan<double> logs = _table.AsSpan(i * listed.Length, listed.Length);
            if (logs.ContainsAnyExcept(double.NegativeInfinity))
            {
                sites[_group[i]] = listed[rng.CategoricalLog(logs)];
                drawn++;
            }
        }

        return drawn;
    }

    private int Metropolis(Machine machine, double[] sites, int? reach, Rng rng)
    {
        Span<double> proposals = machine.Input(1);
        sites.CopyTo(proposals);
        Tabulate(machine, 0, 2);
        for (int i = 0; i < _group.Length; i++)
        {
            proposals[_group[i]] += reach is not { } most ? Walks[_group[i]].Draw(rng)
                : double.IsNegativeInfinity(_table[2 * i]) ? rng.Integer(-most, most + 1)
                : 0;
        }

        Tabulate(machine, 1, 2);
        int accepted = 0;
        for (int i = 0; i < _group.Length; i++)
        {
            double logRatio = _table[2 * i + 1] - _table[2 * i];
            if (logRatio >= 0 || (logRatio > double.NegativeInfinity && rng.Bernoulli(Math.Exp(logRatio))))
            {
                sites[_group[i]] = proposals[_group[i]];
                accepted++;
            }
        }

        return accepted;
    }

    private void Tabulate(Machine machine, int column, int columns)
    {
        machine.Resume();
        ReadOnlySpan<double> logs = machine.Output(0);
        for (int i = 0; i < logs.Length; i++)
        {
            bool isValid = logs[i] < double.PositiveInfinity;
            _table[i * columns + column] = isValid ? logs[i] : double.NegativeInfinity;
            Invalid += isValid ? 0 : 1;
        }
    }
}
