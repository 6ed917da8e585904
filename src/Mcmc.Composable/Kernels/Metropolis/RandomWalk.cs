namespace Mcmc;

public static partial class Kernel
{
    /// <summary>Random-walk Metropolis on a number.</summary>
    /// <param name="scale">The size of the steps. If none is given, warm-up tunes it to accept 44% of them.</param>
    /// <param name="increment">The shape of the steps; Gaussian by default.</param>
    public static Transition<double> RandomWalk(double? scale = null, Increment? increment = null) =>
        new RandomWalk(scale is { } given ? Require.Positive(given, nameof(scale)) : null, increment ?? Increment.Gaussian);
}

internal sealed record RandomWalk(double? Scale, Increment Increment) : Transition<double>
{
    // Gelman, Roberts and Gilks (1996), "Efficient Metropolis jumping rules".
    public const double BestAcceptance = 0.44;

    public override string Name => Increment.Describe(nameof(RandomWalk), Scale is null ? null : Text.Invariant($"scale {Scale:G4}"));

    public override bool IsReversible => true;

    protected override KernelSignature KernelSignature => new("random walk", ("scale", Scale), ("increment", Increment));

    protected override bool Tunes => Scale is null;

    protected override Stepper<double> Start(Position<double> position) => new Walker(this, position);

    private sealed class Walker : Stepper<double>
    {
        private readonly RandomWalk _kernel;
        private readonly Increment? _unusual;
        private readonly ScaleTuner? _tuner;
        private readonly Statistic? _tunedScale;
        private double _scale;

        public Walker(RandomWalk kernel, Position<double> position)
            : base(position)
        {
            (_kernel, _scale) = (kernel, kernel.Scale ?? 1);
            _unusual = kernel.Increment == Increment.Gaussian ? null : kernel.Increment;
            if (kernel.Scale is null)
            {
                (_tuner, _tunedScale) = (new ScaleTuner(_scale, BestAcceptance), Track("scale"));
            }
        }

        protected override void Move(Rng rng)
        {
            Propose(Position.State + _scale * (_unusual is null ? rng.Normal() : _unusual.Draw(rng)), 0, rng);
            if (_tuner is not null && IsTuning)
            {
                _scale = _tuner.Update(AcceptanceProbability, average: WarmupProgress >= 0.5);
            }
        }

        protected override void Freeze()
        {
            _scale = _tuner?.Settled ?? _scale;
            _tunedScale?.Add(_scale);
        }

        protected override Transition<double> TunedKernel() => _kernel with { Scale = _scale };

        protected override void Persist(Snapshot snapshot)
        {
            snapshot.Keep("scale", ref _scale);
            _tuner?.Persist(snapshot.Section("tuner"));
        }
    }
}
