namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>
    /// This kernel on a <c>Target.Estimated</c>. Each point that it tries gets a new estimate, and the point where it stands keeps its own.
    /// Around a Metropolis kernel that is pseudo-marginal Metropolis-Hastings. A Gibbs draw keeps the seed, which is right only if
    /// the noise of the estimate does not depend on the part that is drawn.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A Gibbs draw lies beside other kernels, inside an operator other than <c>Then</c>, <c>Mix</c> or <c>Repeat</c>.
    /// </exception>
    public Transition<Seeded<TState>> PseudoMarginal() => PseudoMarginal<TState>.Lifting(this);
}

/// <summary>
/// Think of a seed at every point. Given them all the target is an ordinary one, so any kernel is right on it, and between steps
/// the seeds of all points but the current one are drawn again. They are made only when a point is first evaluated.
/// </summary>
internal sealed record PseudoMarginal<TState>(Transition<TState> Inner) : Operator<Seeded<TState>, TState>(Inner)
{
    protected override KernelSignature KernelSignature => new("pseudo-marginal");

    /// <summary>A draw takes the chain to a point that has no seed yet, so it must have a step to itself.</summary>
    public static Transition<Seeded<TState>> Lifting(Transition<TState> kernel)
    {
        Transition[] nodes = [.. Tree.Walk<Transition>(kernel, node => node is IExactDraw ? [] : node.Parts)];
        Transition? draw = Array.Find(nodes, node => node is IExactDraw);
        return draw is null || nodes.All(node => node is IExactDraw || node.Parts.Count > 0) ? new PseudoMarginal<TState>(kernel) : kernel switch
        {
            Cycle<TState> => Kernel.Cycle([.. kernel.TestableParts.Select(Lifting)]),
            Mix<TState> mix => new Mix<Seeded<TState>>(new(Vec.From(mix.Kernels.Items.Select(Lifting))), mix.Probabilities),
            Repeat<TState> repeat => new Repeat<Seeded<TState>>(Lifting(repeat.Inner), repeat.Times, repeat.Label),
            _ => throw new ArgumentException($"Inside {kernel.Name}, the estimate cannot follow {draw.Name}. Join the draw to the rest by Then, outside it."),
        };
    }

    protected override Stepper<Seeded<TState>> Start(Position<Seeded<TState>> position) => new Estimator(this, position);

    private sealed class Estimator : Stepper<Seeded<TState>>
    {
        // The newest estimate of the ceiling has this weight.
        private const double Smoothing = 0.02, LowestCeiling = 0.05;

        private readonly PseudoMarginal<TState> _kernel;
        private readonly Landscape _landscape;
        private readonly Stepper<TState> _inner;
        private readonly bool _partTunes;
        private double _ceiling = 1;

        public Estimator(PseudoMarginal<TState> kernel, Position<Seeded<TState>> position)
            : base(position)
        {
            (_kernel, _landscape, _partTunes) = (kernel, new(position), kernel.Inner.TunesAnywhere);
            _landscape.Begin(new Rng(0));
            _inner = StartPart(kernel.Inner, _landscape, position.State.Value);
            _landscape.Part = _inner.Position;
        }

        protected override void Move(Rng rng)
        {
            if (_partTunes && IsTuning)
            {
                RenewEstimate(rng);
            }

            Position<TState> part = _inner.Position;
            _landscape.Begin(rng);
            part.MoveTo(Position.State.Value, Position.KnownLogDensity);
            long before = part.Version;
            AcceptanceCeiling = Math.Max(_ceiling, LowestCeiling);
            _inner.Step(rng);
            AcceptanceCeiling = 1;
            if (part.Version != before || double.IsNaN(Position.KnownLogDensity))
            {
                (Seeded<TState> state, double logDensity) = _landscape.Arrival(part.State);
                Position.MoveTo(state, logDensity);
            }
        }

        protected override Transition<Seeded<TState>> TunedKernel() => _kernel.Around(_inner.Tuned);

        protected override void Persist(Snapshot snapshot) => snapshot.Keep("ceiling", ref _ceiling);

        /// <summary>Noise rejects even a step of length zero. A part that tuned itself without allowing for that would shrink its steps for ever.</summary>
        private void RenewEstimate(Rng rng)
        {
            Propose(Seeded.At(Position.State.Value, rng), 0, rng);
            _ceiling += Smoothing * (AcceptanceProbability - _ceiling);
        }
    }

    /// <summary>The target of one step, which remembers the seed and the estimate of each point.</summary>
    private sealed class Landscape(Position<Seeded<TState>> whole) : Target<TState>
    {
        // Wrapped, since a state may be null.
        private readonly Dictionary<ValueTuple<TState>, (Seeded<TState> State, double LogDensity)> _tried = new(Contents.Comparer<ValueTuple<TState>>());
        private Rng _rng = null!;

        public Position<TState>? Part { get; set; }

        public override double? Power => whole.Target.Power;

        public void Begin(Rng rng)
        {
            _rng = rng;
            _tried.Clear();
        }

        public override double LogDensity(TState state)
        {
            if (IsStart(state))
            {
                return whole.LogDensity;
            }

            if (!_tried.TryGetValue(new(state), out (Seeded<TState> State, double LogDensity) point))
            {
                if (Part is not null && Contents.AreSame(state, Part.State))
                {
                    throw Unestimated();
                }

                point.State = Seeded.At(state, _rng);
                point.LogDensity = whole.Target.LogDensity(point.State);
                _tried[new(state)] = point;
            }

            return point.LogDensity;
        }

        public (Seeded<TState> State, double LogDensity) Arrival(TState state) =>
            IsStart(state) ? (whole.State, whole.KnownLogDensity)
            : _tried.TryGetValue(new(state), out (Seeded<TState>, double) point) ? point
            : _tried.Count == 0 ? (whole.State with { Value = state }, double.NaN)
            : throw Unestimated();

        private static InvalidOperationException Unestimated() => new(
            "A kernel inside PseudoMarginal moved to a state that it had not evaluated, so the estimate is lost. " +
            "Give that kernel a PseudoMarginal() of its own.");

        private bool IsStart(TState state) => Contents.AreSame(state, whole.State.Value);
    }
}
