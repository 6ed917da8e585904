using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Runs any gradient kernel on one chain: it launches trajectories, reports on them and lets warm-up learn from them.</summary>
internal sealed class GradientStepper : Stepper<Vec<double>>
{
    private readonly GradientKernel _kernel;
    private readonly Leapfrog _leapfrog;
    private readonly ITrajectory _trajectory;
    private readonly EnergyMixing _mixing = new();
    private readonly Statistic _energy, _reportedStepSize, _leapfrogSteps, _acceptanceStatistic, _gradients;
    private readonly Statistic _invalidGradients, _roundedAway;
    private readonly Statistic? _divergences, _depth, _cutShort;
    private (Leapfrog Leapfrog, ITrajectory Trajectory)? _otherLength;
    private GradientAdaptation? _adaptation;
    private double _stepSize;
    private bool _hasStepSize;

    public GradientStepper(GradientKernel kernel, Position<Vec<double>> position)
        : base(position)
    {
        (GradientOptions options, int dimension) = (kernel.Options, position.State.Length);
        (_kernel, _leapfrog) = (kernel, new(position.Target, options.Metric ?? Metric.Isotropic(dimension, 1)));
        _trajectory = kernel.MakeTrajectory(_leapfrog);
        (_stepSize, _hasStepSize) = (options.StepSize ?? 0.5 / Math.Sqrt(Math.Sqrt(Math.Max(1, dimension))), options.StepSize is not null);
        _adaptation = IsTuning && !_hasStepSize ? new(kernel, _leapfrog, _stepSize) : null;

        if (kernel.CanDiverge)
        {
            _divergences = TrackProblem(
                "divergences",
                "Trajectories met a boundary, or curvature too sharp for the step size, so the draws may miss part of the target. " +
                "Raise TargetAcceptance towards 0.99; for a model's own kernel it is in ModelOptions.Nuts. For any other kernel, also write " +
                "a hierarchy in non-centred form, remove bounds with Through, and check a hand-written gradient.",
                perDraw: true);
        }

        if (kernel.HasDepth)
        {
            _depth = Track("tree depth", perDraw: true);
            _cutShort = TrackProblem(
                "trajectories at the maximum depth",
                "They were cut short, which slows mixing but adds no bias. " +
                "Lengthen the warm-up, reparameterise, look for an improper posterior, or raise MaxDepth.");
        }

        _energy = Track("energy", perDraw: true);
        _reportedStepSize = Track("step size", perDraw: true);
        _leapfrogSteps = Track("leapfrog steps", perDraw: true);
        _acceptanceStatistic = Track("acceptance statistic", perDraw: true);
        _gradients = Track("gradients");
        _invalidGradients = TrackProblem(
            "steps from a state with no finite gradient", "The kernel cannot move from there. Start elsewhere, and check a hand-written gradient.");
        _roundedAway = TrackProblem(
            "steps from a log density too large to have digits left",
            "No move can be judged there. Allow a warm-up or start elsewhere, and take any huge constant out of the density.");
    }

    [MethodImpl(Padded.Hot)]
    protected override void Move(Rng rng)
    {
        int dimension = Position.State.Length, evaluations = Position.IsGradientKnown ? 0 : 1;
        if (dimension == 0)
        {
            return;
        }

        if (_adaptation is { IsLost: true } && dimension == _leapfrog.Dimension)
        {
            evaluations = Arrive(_adaptation, rng) + (Position.IsGradientKnown ? 0 : 1);
        }

        (Leapfrog leapfrog, ITrajectory trajectory) = dimension == _leapfrog.Dimension ? (_leapfrog, _trajectory) : ForOtherLength(dimension);
        ReadOnlySpan<double> gradient = Position.Gradient;
        leapfrog.Place(Position.State.Span, CurrentLogDensity, gradient);
        _stepSize = _adaptation?.NextStepSize(leapfrog, rng) ?? _stepSize;
        evaluations += leapfrog.Evaluations;
        leapfrog.Evaluations = 0;

        double stepSize = trajectory.Plan(_stepSize, rng);
        leapfrog.Launch(stepSize, rng);
        if (Math.Abs(leapfrog.Origin.Energy) < Leapfrog.LargestEnergy)
        {
            Outcome outcome = trajectory.Follow(stepSize, _adaptation?.MostSteps ?? int.MaxValue, rng);
            if (outcome.Point != leapfrog.Origin)
            {
                Position.MoveTo(Publish(outcome.Point.X, dimension), outcome.Point.LogDensity, outcome.Point.Gradient.AsSpan(0, dimension));
            }

            Report(outcome, leapfrog.Evaluations);
            _adaptation?.Learn(leapfrog, outcome, WarmupProgress, rng);
        }
        else if (double.IsFinite(leapfrog.Origin.LogDensity))
        {
            (double.IsFinite(leapfrog.Origin.Energy) ? _roundedAway : _invalidGradients).Add();
            Acceptance.Add(0);
            _adaptation?.NoteFailure();
        }

        _gradients.Add(evaluations + leapfrog.Evaluations);
        for (leapfrog.Evaluations = 0; leapfrog.InvalidDensities > 0; leapfrog.InvalidDensities--)
        {
            Checked(double.NaN);
        }
    }

    protected internal override int WarmupPace => _adaptation?.Pace ?? 1;

    protected override void Freeze()
    {
        if (_adaptation is { HasBegun: true })
        {
            (_stepSize, _hasStepSize) = (_adaptation.SettledStepSize, true);
            _adaptation.Finish();
        }

        (_adaptation, _otherLength) = (null, null);
    }

    protected override Transition<Vec<double>> TunedKernel() =>
        _kernel.Options.StepSize is null ? _kernel with { Options = _kernel.Options with { StepSize = _stepSize, Metric = _leapfrog.Metric } } : _kernel;

    protected override IEnumerable<string> Warnings()
    {
        if (!_hasStepSize && _adaptation is null && StepsTaken > 0)
        {
            yield return Text.Invariant($"It took no step in warm-up, so its step size of {_stepSize:G3} is a guess. Allow a warm-up, or give StepSize.");
        }

        // The energy of a kernel with one short step moves slowly by design.
        if (_kernel.CanDiverge && _mixing.IsLow)
        {
            yield return "E-BFMI is below 0.3 in one chain or more. " +
                "New momenta change the energy too little to reach the tails. Reparameterise: look for a funnel or a heavy tail.";
        }
    }

    protected override void Persist(Snapshot snapshot)
    {
        snapshot.Keep("step size", ref _stepSize);
        snapshot.Keep("has step size", ref _hasStepSize);
        (_leapfrog.Metric, _otherLength) = (_leapfrog.Metric.Persist(snapshot.Section("metric")), null);
        _mixing.Persist(snapshot.Section("energy"));
        if (IsTuning)
        {
            _adaptation?.Persist(snapshot.Section("adaptation"));
        }
    }

    [MethodImpl(Padded.Inline)]
    private static Vec<double> Publish(double[] padded, int dimension)
    {
        double[] state = new double[dimension];
        padded.AsSpan(0, dimension).CopyTo(state);
        return Vec.Own(state);
    }

    /// <summary>Gives the evaluations that it took.</summary>
    private int Arrive(GradientAdaptation adaptation, Rng rng)
    {
        var counted = new CountedTarget(Position.Target);
        Summit? summit = Arrival.From(counted, Position.State, rng);
        adaptation.BeginAgain(summit?.Scales);
        if (summit is not null && summit.X != Position.State)
        {
            Position.MoveTo(summit.X);
        }

        return counted.Evaluations;
    }

    /// <summary>The metric is for the length at the start. Any other length gets its smallest scale in every direction.</summary>
    private (Leapfrog, ITrajectory) ForOtherLength(int dimension)
    {
        double scale = _leapfrog.Metric.Scales.DefaultIfEmpty(1).Min();
        if (_otherLength is not { } other || other.Leapfrog.Dimension != dimension || other.Leapfrog.Metric.Scales[0] != scale)
        {
            var leapfrog = new Leapfrog(Position.Target, Metric.Isotropic(dimension, scale));
            _otherLength = other = (leapfrog, _kernel.MakeTrajectory(leapfrog));
        }

        return other;
    }

    [MethodImpl(Padded.Hot)]
    private void Report(in Outcome outcome, int steps)
    {
        Acceptance.Add(outcome.Acceptance);
        _acceptanceStatistic.Add(outcome.Acceptance);
        _energy.Add(outcome.Point.Energy);
        _reportedStepSize.Add(_stepSize);
        _leapfrogSteps.Add(steps);
        _divergences?.Add(outcome.Diverged ? 1 : 0);
        _depth?.Add(outcome.Depth);
        _cutShort?.Add(outcome.WasCutShort ? 1 : 0);
        if (!IsTuning)
        {
            _mixing.Add(outcome.Point.Energy);
        }
    }
}
