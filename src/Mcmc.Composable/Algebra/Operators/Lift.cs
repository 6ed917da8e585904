namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// A kernel on the state and a momentum or a direction, which is hidden and kept from step to step.
    /// That variable is independent of the state, so other kernels may move the state in between.
    /// </summary>
    /// <param name="kernel">The kernel on the pair, such as a <see cref="SkewMetropolis"/>. It may refresh the momentum too.</param>
    /// <param name="momentum">The momentum's distribution.</param>
    /// <param name="draw">rng => an exact draw from that, for the first step.</param>
    public static Transition<TState> Lift<TState, TMomentum>(Transition<(TState, TMomentum)> kernel, Target<TMomentum> momentum, Func<Rng, TMomentum> draw)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(momentum);
        ArgumentNullException.ThrowIfNull(draw);
        return new Lift<TState, TMomentum>(kernel, momentum, draw);
    }
}

internal sealed record Lift<TState, TMomentum>(Transition<(TState, TMomentum)> Inner, Target<TMomentum> Momentum, Func<Rng, TMomentum> Draw)
    : Operator<TState, (TState, TMomentum)>(Inner)
{
    protected override KernelSignature KernelSignature => new("lift");

    protected override bool Remembers => true;

    protected override Stepper<TState> Start(Position<TState> position) => new Carrier(this, position);

    private sealed class Carrier : Stepper<TState>
    {
        private const long OutOfStep = -1;

        private readonly Lift<TState, TMomentum> _kernel;
        private readonly Stepper<(TState, TMomentum)> _inner;
        private long _seenVersion = OutOfStep;
        private bool _hasMomentum;

        public Carrier(Lift<TState, TMomentum> kernel, Position<TState> position)
            : base(position)
        {
            // This first draw only shows the part the shape of its state.
            _kernel = kernel;
            _inner = StartPart(
                kernel.Inner, new IndependentPair<TState, TMomentum>(position.Target, kernel.Momentum), (position.State, kernel.Draw(new Rng(0))));
        }

        protected override void Move(Rng rng)
        {
            Position<(TState State, TMomentum Momentum)> pair = _inner.Position;
            if (!_hasMomentum || Position.Version != _seenVersion)
            {
                pair.MoveTo((Position.State, _hasMomentum ? pair.State.Momentum : _kernel.Draw(rng)));
                _hasMomentum = true;
            }

            long before = pair.Version;
            _inner.Step(rng);
            if (pair.Version != before)
            {
                Position.MoveTo(pair.State.State);
            }

            _seenVersion = Position.Version;
        }

        protected override void Forget() => _hasMomentum = false;

        protected override Transition<TState> TunedKernel() => _kernel.Around(_inner.Tuned);

        protected override void Persist(Snapshot snapshot)
        {
            (TMomentum momentum, bool inStep) = (_inner.Position.State.Item2, _seenVersion == Position.Version);
            snapshot.Keep("momentum", ref momentum);
            snapshot.Keep("has momentum", ref _hasMomentum);
            snapshot.Keep("in step", ref inStep);
            if (snapshot.IsLoading)
            {
                _inner.Position.MoveTo((Position.State, momentum));
                _seenVersion = inStep ? Position.Version : OutOfStep;
            }
        }
    }
}
