namespace Mcmc;

/// <summary>
/// A kernel within a block of a hierarchy, in the coordinates of a <see cref="CentringMap"/>. Unless it is given, warm-up learns the centring.
/// The model's points and lenses know nothing of it.
/// </summary>
internal sealed record Recentred(Transition<Vec<double>> Inner, CentringMap Map, Centring? Centring = null) : Operator<ModelPoint, Vec<double>>(Inner)
{
    public override string Name => $"Within({Map.Block.Name})";

    protected override KernelSignature KernelSignature => new(
        "recentred", ("precisions", Centring?.Precisions), ("anchors", Centring?.Anchors), ("rotations", Centring?.Rotations), ("bends", Centring?.Bends))
    {
        TuningRevision = Tunes ? 1 : 0,
    };

    protected override bool Tunes => Centring is null;

    protected override Stepper<ModelPoint> Start(Position<ModelPoint> position) => new InCentredCoordinates(this, position);

    private sealed class InCentredCoordinates : Stepper<ModelPoint>
    {
        // The centring is fixed after this share of the warm-up, so that the part's own tuning is for the final coordinates.
        private const double LearnUntil = 0.2;
        private const int FirstWindow = 6, ProbeEvery = 3;

        private readonly Recentred _kernel;
        private readonly CentredTarget _target;
        private readonly CentringLearner _learner;
        private readonly Stepper<Vec<double>> _inner;
        private long _seenVersion = -1;
        private bool _isLearning;

        public InCentredCoordinates(Recentred kernel, Position<ModelPoint> position)
            : base(position)
        {
            (_kernel, _target) = (kernel, new(position.Target, kernel.Map));
            _target.Centring = kernel.Centring ?? _target.Centring;
            _target.Given(position.State);
            (_learner, _isLearning) = (new(_target), kernel.Centring is null);
            _inner = StartPart(kernel.Inner, _target, _target.Coordinates());
        }

        protected internal override int WarmupPace => _inner.WarmupPace;

        protected override void Move(Rng rng)
        {
            Position<Vec<double>> z = _inner.Position;
            if (Position.Version != _seenVersion)
            {
                _target.Given(Position.State);
                z.MoveTo(_target.Coordinates());
            }

            if (_isLearning && IsTuning)
            {
                Learn(z, rng);
            }

            long before = z.Version;
            _inner.Step(rng);
            if (z.Version != before)
            {
                Position.MoveTo(_target.PointAt(z.State));
            }

            _seenVersion = Position.Version;
        }

        protected override Transition<ModelPoint> TunedKernel() => _kernel with { Inner = _inner.Tuned, Centring = _target.Centring };

        protected override void Persist(Snapshot snapshot)
        {
            // z is saved, since the point would give it back only to rounding.
            (bool inStep, Vec<double> z) = (_seenVersion == Position.Version, _inner.Position.State);
            snapshot.Keep("in step", ref inStep);
            snapshot.Keep("coordinates", ref z);
            _target.Centring = _target.Centring.Persist(snapshot);
            if (IsTuning)
            {
                snapshot.Keep("is learning", ref _isLearning);
                _learner.Persist(snapshot.Section("learner"));
            }

            if (snapshot.IsLoading)
            {
                _target.Given(Position.State);
                _inner.Position.MoveTo(z);

                // A file with no rotations may hold z in other units, so there it is taken from the point.
                _seenVersion = inStep && snapshot.Has("rotations") ? Position.Version : -1;
            }
        }

        /// <summary>It fits at once, and then to windows that double.</summary>
        private void Learn(Position<Vec<double>> z, Rng rng)
        {
            if (StepsTaken <= FirstWindow || StepsTaken % ProbeEvery == 0)
            {
                _learner.Probe(z.State, rng, StepsTaken == 0 ? CentringLearner.FirstProbes : 1);
            }

            _isLearning = WarmupProgress < LearnUntil;
            bool endsWindow = StepsTaken % FirstWindow == 0 && long.IsPow2(StepsTaken / FirstWindow) && WarmupProgress < LearnUntil / 2;
            if (StepsTaken == 0 || endsWindow || !_isLearning)
            {
                _target.Given(Position.State);
                _learner.FitAll(mayRotate: _isLearning, rng);
                z.MoveTo(_target.Coordinates());
            }
        }
    }
}
