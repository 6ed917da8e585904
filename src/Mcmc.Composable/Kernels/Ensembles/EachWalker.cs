namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>This kernel on each walker of an ensemble by itself, with one tuning for all.</summary>
    public Transition<Ensemble<TState>> EachWalker() => new EachWalker<TState>(this);
}

internal sealed record EachWalker<TState>(Transition<TState> Inner) : Operator<Ensemble<TState>, TState>(Inner)
{
    protected override KernelSignature KernelSignature => new("each walker");

    protected override Stepper<Ensemble<TState>> Start(Position<Ensemble<TState>> position) => Inner.RemembersAnywhere
        ? throw new ArgumentException($"The walkers would share what {Inner.Name} keeps hidden. Make that a part of each walker's state.")
        : new OneByOne(this, position);

    private sealed class OneByOne : Stepper<Ensemble<TState>>
    {
        private readonly EachWalker<TState> _kernel;
        private readonly Stepper<TState> _inner;

        public OneByOne(EachWalker<TState> kernel, Position<Ensemble<TState>> position)
            : base(position)
        {
            _kernel = kernel;
            _inner = StartPart(kernel.Inner, EnsembleTarget<TState>.OfOneWalker(kernel, position.Target), position.State.Walkers[0]);
        }

        protected override void Move(Rng rng)
        {
            TState[] walkers = Position.State.Walkers.ToArray();
            foreach (ref TState walker in walkers.AsSpan())
            {
                _inner.Position.MoveTo(walker);
                _inner.Step(rng);
                walker = _inner.Position.State;
            }

            Position.MoveTo(new(Vec.Own(walkers)));
        }

        protected override Transition<Ensemble<TState>> TunedKernel() => _kernel.Around(_inner.Tuned);
    }
}
