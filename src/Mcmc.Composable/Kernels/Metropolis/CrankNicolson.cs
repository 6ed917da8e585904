namespace Mcmc;

#pragma warning disable RS0026 // The first argument tells the two apart.
public static partial class Kernel
{
    /// <summary>
    /// Preconditioned Crank-Nicolson (Cotter, Roberts, Stuart and White 2013), whose steps need not shrink as the dimension grows.
    /// Its likelihood is the target that it is given over the Gaussian, so it is right on any target, and can be tempered.
    /// </summary>
    /// <param name="mean">The Gaussian prior's mean.</param>
    /// <param name="covariance">Its covariance.</param>
    /// <param name="step">The weight of the new prior draw, above 0 and at most 1. If none is given, warm-up tunes it to accept a quarter.</param>
    public static Transition<Vec<double>> CrankNicolson(Vec<double> mean, Mat covariance, double? step = null)
    {
        _ = Information.Factor(covariance, Information.Finite(mean, nameof(mean)).Length, nameof(covariance));
        return CrankNicolson(Lens.Identity<Vec<double>>(), _ => (mean, covariance), step);
    }

    /// <summary>Preconditioned Crank-Nicolson on a vector whose Gaussian prior depends on the rest of the state.</summary>
    /// <param name="lens">The vector.</param>
    /// <param name="gaussian">state => the mean and the covariance. It must not read the vector. The covariance is factored only when it changes.</param>
    /// <param name="step">The weight of the new prior draw, above 0 and at most 1. If none is given, warm-up tunes it to accept a quarter.</param>
    public static Transition<TState> CrankNicolson<TState>(
        Lens<TState, Vec<double>> lens, Func<TState, (Vec<double> Mean, Mat Covariance)> gaussian, double? step = null)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(gaussian);
        if (step is { } given && !(given > 0 && given <= 1))
        {
            Require.Fail(nameof(step), "above 0 and at most 1", given);
        }

        return new CrankNicolson<TState>(lens, gaussian, step);
    }
}
#pragma warning restore RS0026

internal sealed record CrankNicolson<TState>(Lens<TState, Vec<double>> Lens, Func<TState, (Vec<double> Mean, Mat Covariance)> Gaussian, double? StepSize)
    : Transition<TState>
{
    public override string Name => Text.Invariant($"CrankNicolson({Lens.Name}{(StepSize is null ? "" : ", step ")}{StepSize:G4})");

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("crank-nicolson", ("step", StepSize));

    protected override bool Tunes => StepSize is null;

    protected override Stepper<TState> Start(Position<TState> position) => new Shrinker(this, position);

    private sealed class Shrinker : PartStepper<TState, Vec<double>>
    {
        private const double BestAcceptance = 0.25, FirstStep = 0.5;

        private readonly CrankNicolson<TState> _kernel;
        private readonly GaussianOfRest<TState> _gaussian;
        private readonly ScaleTuner? _tuner;
        private readonly Statistic? _tunedStep;
        private double _step;

        public Shrinker(CrankNicolson<TState> kernel, Position<TState> position)
            : base(kernel.Lens, position)
        {
            (_kernel, _gaussian, _step) = (kernel, new(kernel.Name, kernel.Lens.Name, kernel.Gaussian, null), kernel.StepSize ?? FirstStep);
            if (kernel.StepSize is null)
            {
                (_tuner, _tunedStep) = (new ScaleTuner(_step, BestAcceptance), Track("step"));
            }
        }

        protected override void Move(Rng rng)
        {
            (Vec<double> x, double current) = Begin();
            _gaussian.DrawEllipse(Position.State, x, rng);
            double cos = Math.Sqrt(1 - _step * _step);
            Vec<double> y = _gaussian.At(_step, cos);
            double logDensity = At(y);
            if (Accept(logDensity + _gaussian.Energy(_step, cos) - current - _gaussian.Energy(0, 1), rng))
            {
                TState next = _kernel.Lens.Set(Position.State, y);
                _gaussian.RequireUnchanged(next, StepsTaken);
                MoveTo(next, logDensity);
            }

            if (_tuner is not null && IsTuning)
            {
                _step = _tuner.Update(AcceptanceProbability, average: WarmupProgress >= 0.5);
                _step = _step > 1 ? _tuner.Restart(1) : _step;
            }
        }

        protected override void Freeze()
        {
            _step = Math.Min(1, _tuner?.Settled ?? _step);
            _tunedStep?.Add(_step);
        }

        protected override Transition<TState> TunedKernel() => _kernel with { StepSize = _step };

        protected override void Persist(Snapshot snapshot)
        {
            snapshot.Keep("step", ref _step);
            _tuner?.Persist(snapshot.Section("tuner"));
        }
    }
}
