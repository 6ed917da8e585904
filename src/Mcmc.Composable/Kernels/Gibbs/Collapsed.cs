namespace Mcmc;

public abstract partial record Transition<TState>
{
    /// <summary>
    /// A collapsed step (van Dyk and Park 2008): this kernel moves the state as if one part were integrated out, and that part is then
    /// drawn again. Neither half keeps the target alone. Together they do, and are reversible if this kernel is. Tempering refuses it.
    /// </summary>
    /// <param name="lens">The part that is integrated out. This kernel must neither read it nor move it.</param>
    /// <param name="redraw">(state, rng) => an exact draw of the part, given all the rest.</param>
    /// <param name="marginal">The target with the part integrated out. Only a kernel that evaluates its target needs it.</param>
    public Transition<TState> Collapsed<TPart>(Lens<TState, TPart> lens, Func<TState, Rng, TPart> redraw, Target<TState>? marginal = null)
    {
        ArgumentNullException.ThrowIfNull(lens);
        ArgumentNullException.ThrowIfNull(redraw);
        return new Collapsed<TState, TPart>(this, lens.RequireNaturalScale("A Gibbs draw"), redraw, marginal);
    }
}

internal sealed record Collapsed<TState, TPart>(Transition<TState> Inner, Lens<TState, TPart> Lens, Func<TState, Rng, TPart> Redraw, Target<TState>? Marginal)
    : Operator<TState, TState>(Inner), IExactDraw
{
    public override string Name => $"Collapsed({Lens.Name})";

    protected override KernelSignature KernelSignature => new("collapsed");

    protected override Stepper<TState> Start(Position<TState> position)
    {
        Kernel.RefuseTempering(this, position.Target);
        return new ThenRedraw(this, position);
    }

    private double NoMarginal(TState state) => throw new InvalidOperationException(
        $"The kernel inside {Name} evaluates its target. Pass the marginal: the target with {Lens.Name} integrated out.");

    private sealed class ThenRedraw : Stepper<TState>
    {
        private readonly Collapsed<TState, TPart> _kernel;
        private readonly Stepper<TState> _inner;

        public ThenRedraw(Collapsed<TState, TPart> kernel, Position<TState> position)
            : base(position) => (_kernel, _inner) = (kernel, StartPart(kernel.Inner, kernel.Marginal ?? Target.Of<TState>(kernel.NoMarginal), position.State));

        protected override void Move(Rng rng)
        {
            _inner.Position.MoveTo(Position.State);
            _inner.Step(rng);
            TState moved = _inner.Position.State;
            Position.MoveTo(_kernel.Lens.Set(moved, _kernel.Redraw(moved, rng)));
        }

        protected override Transition<TState> TunedKernel() => _kernel.Around(_inner.Tuned);
    }
}
