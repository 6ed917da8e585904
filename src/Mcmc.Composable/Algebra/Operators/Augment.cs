namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Draws an auxiliary variable given the state, moves the state given that variable, and forgets the variable.
    /// The result is reversible if the kernel is.
    /// </summary>
    /// <param name="kernel">The kernel. Its target is the chain's target times q(u | x). The gradient of q comes from differences.</param>
    /// <param name="draw">(x, rng) => u.</param>
    /// <param name="logDensity">(x, u) => log q(u | x), with every term that depends on either.</param>
    public static Transition<TState> Augment<TState, TAuxiliary>(
        Transition<TState> kernel, Func<TState, Rng, TAuxiliary> draw, Func<TState, TAuxiliary, double> logDensity)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        return AugmentJointly(kernel.Within(Lens.First<TState, TAuxiliary>()), draw, logDensity);
    }

    /// <summary>As <see cref="Augment"/>, with a kernel that may move the auxiliary variable too. The result is reversible if the kernel is.</summary>
    /// <param name="kernel">The kernel on the pair (x, u). Its target is the chain's target times q(u | x).</param>
    /// <param name="draw">(x, rng) => u.</param>
    /// <param name="logDensity">(x, u) => log q(u | x), with every term that depends on either.</param>
    public static Transition<TState> AugmentJointly<TState, TAuxiliary>(
        Transition<(TState, TAuxiliary)> kernel, Func<TState, Rng, TAuxiliary> draw, Func<TState, TAuxiliary, double> logDensity)
    {
        ArgumentNullException.ThrowIfNull(logDensity);
        return AugmentBy(kernel, draw, new OpaqueTarget<(TState, TAuxiliary)>(pair => logDensity(pair.Item1, pair.Item2)));
    }

    /// <summary>
    /// As <see cref="AugmentJointly"/>, with q as a target. One from <c>Target.Define</c> has an exact gradient, which is faster on a long vector.
    /// </summary>
    /// <param name="kernel">The kernel on the pair (x, u), such as one within <c>Lens.First</c>.</param>
    /// <param name="draw">(x, rng) => u.</param>
    /// <param name="conditional">log q(u | x) on the pair, with every term that depends on either.</param>
    public static Transition<TState> AugmentBy<TState, TAuxiliary>(
        Transition<(TState, TAuxiliary)> kernel, Func<TState, Rng, TAuxiliary> draw, Target<(TState, TAuxiliary)> conditional)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(draw);
        ArgumentNullException.ThrowIfNull(conditional);
        return new Augment<TState, TAuxiliary>(kernel, draw, conditional);
    }
}

/// <summary>Summing over u and u' carries the balance of the kernel on pairs over to the state, and its reversal likewise.</summary>
internal sealed record Augment<TState, TAuxiliary>(
    Transition<(TState, TAuxiliary)> Inner, Func<TState, Rng, TAuxiliary> Draw, Target<(TState, TAuxiliary)> Conditional)
    : Operator<TState, (TState, TAuxiliary)>(Inner)
{
    public override string Name => nameof(Kernel.Augment);

    protected override KernelSignature KernelSignature => new("augment");

    protected override Stepper<TState> Start(Position<TState> position) => new OnPair(this, position);

    private sealed class OnPair : Stepper<TState>
    {
        private readonly Augment<TState, TAuxiliary> _kernel;
        private readonly Stepper<(TState, TAuxiliary)> _inner;

        public OnPair(Augment<TState, TAuxiliary> kernel, Position<TState> position)
            : base(position)
        {
            // This first draw only shows the part the shape of its state. Every step replaces it.
            _kernel = kernel;
            var joint = new SumTarget<(TState, TAuxiliary)>(new IndependentPair<TState, TAuxiliary>(position.Target, null), kernel.Conditional);
            _inner = StartPart(kernel.Inner, joint, (position.State, kernel.Draw(position.State, new Rng(0))));
        }

        protected override void Move(Rng rng)
        {
            Position<(TState State, TAuxiliary)> pair = _inner.Position;
            (TState x, double known) = (Position.State, Position.KnownLogDensity);
            TAuxiliary u = _kernel.Draw(x, rng);
            pair.MoveTo((x, u), double.IsFinite(known) ? known + _kernel.Conditional.LogDensity((x, u)) : double.NaN);
            long before = pair.Version;
            _inner.Step(rng);
            if (pair.Version != before)
            {
                Position.MoveTo(pair.State.State);
            }
        }

        protected override Transition<TState> TunedKernel() => _kernel.Around(_inner.Tuned);
    }
}
