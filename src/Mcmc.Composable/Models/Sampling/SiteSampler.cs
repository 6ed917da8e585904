namespace Mcmc;

/// <summary>Updates a group of independent sites of a discrete vector in O(n), with one vector pass for each value tried. It belongs to one chain.</summary>
internal sealed class SiteSampler(SiteDensities densities)
{
    private const int MostValues = 10_000, MostCells = 50_000_000, LongestJumpBits = 16, SweepsPerReach = 8;

    private readonly Machine?[] _machines = new Machine?[3];
    private readonly int[]? _values = ValuesOf(densities.Block.Variables[0]);
    private readonly int[] _group = densities.Sites;
    private double[] _table = [];

    /// <summary>The share of sites whose last update was accepted.</summary>
    public double Accepted { get; private set; }

    /// <summary>How many log densities were NaN or plus infinity in the last sweep.</summary>
    public int Invalid { get; private set; }

    /// <summary>Every value that a site can take, or null if they are too many or depend on parameters.</summary>
    public static int[]? ValuesOf(Quantity variable)
    {
        if (variable.Support is not Interval({ IsConstant: true } lower, { IsConstant: true } upper))
        {
            return null;
        }

        double least = Math.Ceiling(lower.Values.ToArray().Min()), count = Math.Floor(upper.Values.ToArray().Max()) - least + 1;
        return count <= MostValues && count * variable.Shape.Size <= MostCells ? [.. Enumerable.Range((int)least, (int)count)] : null;
    }

    /// <summary>A symmetric jump, of 1 half the time and heavy-tailed beyond, so that it suits any scale without tuning.</summary>
    public static int Jump(Rng rng)
    {
        int bits = 0;
        while (bits < LongestJumpBits && rng.Bernoulli(0.5))
        {
            bits++;
        }

        int length = (1 << bits) + rng.Integer(1 << bits);
        return rng.Bernoulli(0.5) ? length : -length;
    }

    /// <summary>Sweeps until impossible sites have had a fair chance to move. They reach farther and farther, and so find a possible value that is near.</summary>
    public ModelPoint Mend(ModelPoint point, Rng rng) => Enumerable.Range(0, _values is null ? SweepsPerReach * (LongestJumpBits + 1) : 1)
        .Aggregate(point, (mended, sweep) => Sweep(mended, null, rng, reach: 2 << sweep / SweepsPerReach));

    public ModelPoint Sweep(ModelPoint point, double? power, Rng rng, int? reach = null)
    {
        Portion portion = Blanket.At(power);
        Machine machine = _machines[(int)portion] ??= new(densities[portion]);
        densities.Block.Layout.ValuesOf(point).CopyTo(machine.Input(0));
        machine.Input(2)[0] = power ?? 1;
        machine.Prepare();
        double[] sites = densities.Block.Get(point);
        _table = _table.Length > 0 ? _table : new double[_group.Length * (_values?.Length ?? 2)];
        Invalid = 0;
        Accepted = (double)(_values is null ? Metropolis(machine, sites, reach, rng) : Gibbs(machine, sites, _values, rng)) / _group.Length;
        return densities.Block.Set(point, sites);
    }

    private int Gibbs(Machine machine, double[] sites, int[] values, Rng rng)
    {
        Span<double> trial = machine.Input(1);
        sites.CopyTo(trial);
        for (int k = 0; k < values.Length; k++)
        {
            foreach (int site in _group)
            {
                trial[site] = values[k];
            }

            Tabulate(machine, k, values.Length);
        }

        int drawn = 0;
        for (int i = 0; i < _group.Length; i++)
        {
            ReadOnlySpan<double> logs = _table.AsSpan(i * values.Length, values.Length);
            if (logs.ContainsAnyExcept(double.NegativeInfinity))
            {
                sites[_group[i]] = values[rng.CategoricalLog(logs)];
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
            proposals[_group[i]] += reach is { } most && double.IsNegativeInfinity(_table[2 * i]) ? rng.Integer(-most, most + 1) : Jump(rng);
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
