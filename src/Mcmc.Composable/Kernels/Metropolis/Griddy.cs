namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Griddy Gibbs (Ritter and Tanner 1992) as a Metropolis-Hastings proposal, so that it is exact on any grid. It proposes from the
    /// histogram of the target at the cells' midpoints, and one time in 50 from a Cauchy, which reaches whatever the grid misses.
    /// </summary>
    /// <param name="lower">Where the grid begins.</param>
    /// <param name="upper">Where it ends.</param>
    /// <param name="cells">The number of cells. Each costs one evaluation a step.</param>
    public static Transition<double> Griddy(double lower, double upper, int cells = 32)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cells);
        (double, double) range = Mcmc.Griddy<double>.Checked((lower, upper));
        return new Griddy<double>(Text.Invariant($"Griddy({lower:G4} to {upper:G4})"), Lens.Identity<double>(), _ => range, cells);
    }

    /// <summary>Griddy Gibbs on a number whose grid follows the state.</summary>
    /// <param name="lens">The number.</param>
    /// <param name="range">state => the ends of the grid. It may read the number too: the way back is then scored on its own grid, at twice the cost.</param>
    /// <param name="cells">The number of cells. Each costs one evaluation a step.</param>
    public static Transition<TState> Griddy<TState>(Lens<TState, double> lens, Func<TState, (double Lower, double Upper)> range, int cells = 32)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(range);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cells);
        return new Griddy<TState>($"Griddy({lens.Name})", lens, range, cells);
    }
}

internal sealed record Griddy<TState>(string Label, Lens<TState, double> Lens, Func<TState, (double Lower, double Upper)> Range, int Cells) : Transition<TState>
{
    public override string Name => Label;

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("griddy", ("cells", Cells));

    protected override bool Tunes => false;

    public static (double Lower, double Upper) Checked((double Lower, double Upper) range)
    {
        (double lower, double upper) = range;
        return lower < upper && double.IsFinite(upper - lower)
            ? range
            : throw new ArgumentException(Text.Invariant($"A grid needs finite ends with lower below upper, but they are {lower} and {upper}."));
    }

    protected override Stepper<TState> Start(Position<TState> position) => new OnGrid(this, position);

    private sealed class OnGrid(Griddy<TState> kernel, Position<TState> position) : PartStepper<TState, double>(kernel.Lens, position)
    {
        private const double CauchyShare = 0.02;
        private readonly double[] _masses = new double[kernel.Cells];
        private double _lower, _upper;

        private double Width => _upper - _lower;

        protected override void Move(Rng rng)
        {
            (double x, double current) = Begin();
            Tabulate(kernel.Range(Position.State));
            double along = rng.Bernoulli(CauchyShare) ? (1 + rng.StudentT(1)) / 2 : (rng.Categorical(_masses) + rng.Uniform()) / _masses.Length;
            double y = _lower + Width * along;
            double logDensity = double.IsFinite(y) ? At(y) : double.NegativeInfinity;
            if (double.IsNegativeInfinity(logDensity))
            {
                Accept(logDensity, rng);
                return;
            }

            double forward = LogProposal(y);
            TState next = kernel.Lens.Set(Position.State, y);
            if (kernel.Range(next) is var back && back != (_lower, _upper))
            {
                Tabulate(back);
            }

            if (Accept(logDensity - current + LogProposal(x) - forward, rng))
            {
                MoveTo(next, logDensity);
            }
        }

        private void Tabulate((double, double) range)
        {
            (_lower, _upper) = Griddy<TState>.Checked(range);
            for (int i = 0; i < _masses.Length; i++)
            {
                _masses[i] = At(_lower + Width * (i + 0.5) / _masses.Length);
            }

            double logTotal = Special.LogSumExp(_masses), total = 0;
            foreach (ref double mass in _masses.AsSpan())
            {
                mass = double.IsFinite(logTotal) ? Math.Exp(mass - logTotal) : 1;
                total += mass;
            }

            foreach (ref double mass in _masses.AsSpan())
            {
                mass /= total;
            }
        }

        private double LogProposal(double x)
        {
            double along = (x - _lower) / Width, centred = 2 * along - 1;
            double histogram = along is >= 0 and < 1 ? _masses.Length * _masses[Math.Min((int)(along * _masses.Length), _masses.Length - 1)] : 0;
            double fromCauchy = CauchyShare * 2 / (Math.PI * (1 + centred * centred));
            return Math.Log((1 - CauchyShare) * histogram + fromCauchy) - Math.Log(Width);
        }
    }
}
