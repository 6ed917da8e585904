namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>
    /// Delayed acceptance (Christen and Fox 2005): this kernel runs on a cheap surrogate, and the target is evaluated only if it moves,
    /// to accept or undo that move. The result is exact whatever the surrogate, so long as that is not zero where the target is positive.
    /// </summary>
    /// <param name="surrogate">An approximation of the target. Under tempering it is tempered too.</param>
    /// <exception cref="ArgumentException">This kernel is not reversible: the correction holds only for one that is.</exception>
    public Transition<TState> DelayedAcceptance(Target<TState> surrogate)
    {
        ArgumentNullException.ThrowIfNull(surrogate);
        Undoable.Require(this, nameof(DelayedAcceptance), "kernel");
        return new DelayedAcceptance<TState>(this, surrogate);
    }
}

internal sealed record DelayedAcceptance<TState>(Transition<TState> Inner, Target<TState> Surrogate) : Operator<TState, TState>(Inner)
{
    public override IEnumerable<Transition<TState>> TestableParts => Inner.TestableParts.Where(part => part.IsReversible).Select(Around);

    protected override KernelSignature KernelSignature => new("delayed acceptance");

    protected override Stepper<TState> Start(Position<TState> position) => new Screen(this, position);

    private sealed class Screen : Stepper<TState>
    {
        private const long OutOfStep = -1;

        private readonly DelayedAcceptance<TState> _kernel;
        private readonly ITempered<TState>? _tempered;
        private readonly Stepper<TState> _inner;
        private readonly Statistic _secondStage, _uncovered;
        private long _seenVersion = OutOfStep;

        public Screen(DelayedAcceptance<TState> kernel, Position<TState> position)
            : base(position)
        {
            (_kernel, _tempered) = (kernel, position.Target.Power is null ? null : kernel.Surrogate.Temper());
            _secondStage = Track("second stage accepted");
            _uncovered = TrackProblem("states that the surrogate rules out", "The kernel cannot move from or to those. The surrogate must cover the target.");
            _inner = StartPart(kernel.Inner, _tempered?.Target ?? kernel.Surrogate, position.State);
        }

        protected override void Move(Rng rng)
        {
            Position<TState> cheap = _inner.Position;
            _tempered?.SetPower(Position.Target.Power!.Value);
            if (Position.Version != _seenVersion)
            {
                cheap.MoveTo(Position.State);
            }

            (double before, long version) = (cheap.LogDensity, cheap.Version);
            if (double.IsFinite(before))
            {
                _inner.Step(rng);
            }
            else
            {
                _uncovered.Add();
            }

            // A part that has not moved may still have told its position so.
            if (cheap.Version == version || EqualityComparer<TState>.Default.Equals(cheap.State, Position.State))
            {
                Acceptance.Add(0);
            }
            else
            {
                Correct(cheap, before, rng);
            }

            _seenVersion = Position.Version;
        }

        protected override void Freeze() => Undoable.RequireTuned(_inner, nameof(DelayedAcceptance));

        protected override Transition<TState> TunedKernel() => _kernel.Around(_inner.Tuned);

        protected override void Persist(Snapshot snapshot)
        {
            bool inStep = _seenVersion == Position.Version;
            snapshot.Keep("in step", ref inStep);
            if (snapshot.IsLoading)
            {
                _inner.Position.MoveTo(Position.State);
                _seenVersion = inStep ? Position.Version : OutOfStep;
            }
        }

        private void Correct(Position<TState> cheap, double before, Rng rng)
        {
            bool accepted = Propose(cheap.State, logCorrection: before - cheap.LogDensity, rng);
            _secondStage.Add(accepted ? 1 : 0);
            if (!accepted)
            {
                cheap.MoveTo(Position.State, before);
            }
        }
    }
}
