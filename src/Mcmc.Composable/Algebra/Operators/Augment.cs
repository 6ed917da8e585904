namespace Mcmc;

public static partial class Kernel
{
    /// <summary>
    /// Draws an auxiliary variable given the state, moves the state given that variable, and forgets the variable.
    /// The result is reversible if the kernel is.
    /// </summary>
    /// <param name="kernel">The kernel. Its target is the chain's target times q(u | x), and has no gradient.</param>
    /// <param name="draw">(x, rng) => u.</param>
    /// <param name="logDensity">(x, u) => log q(u | x), with every term that depends on either.</param>
    public static Transition<TState> Augment<TState, TAuxiliary>(
        Transition<TState> kernel, Func<TState, Rng, TAuxiliary> draw, Func<TState, TAuxiliary, double> logDensity)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        var state = new Lens<(TState, TAuxiliary), TState>("state", pair => pair.Item1, (pair, x) => (x, pair.Item2));
        return AugmentJointly(kernel.Within(state), draw, logDensity);
    }

    /// <summary>As <see cref="Augment"/>, with a kernel that may move the auxiliary variable too. The result is reversible if the kernel is.</summary>
    /// <param name="kernel">The kernel on the pair (x, u). Its target is the chain's target times q(u | x).</param>
    /// <param name="draw">(x, rng) => u.</param>
    /// <param name="logDensity">(x, u) => log q(u | x), with every term that depends on either.</param>
    public static Transition<TState> AugmentJointly<TState, TAuxiliary>(
        Transition<(TState, TAuxiliary)> kernel, Func<TState, Rng, TAuxiliary> draw, Func<TState, TAuxiliary, double> logDensity)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(draw);
        ArgumentNullException.ThrowIfNull(logDensity);
        return new Augment<TState, TAuxiliary>(kernel, draw, logDensity);
    }
}

/// <summary>Summing over u and u' carries the balance of the kernel on pairs over to the state, and its reversal likewise.</summary>
internal sealed record Augment<TState, TAuxiliary>(
    Transition<(TState, TAuxiliary)> Inner, Func<TState, Rng, TAuxiliary> Draw, Func<TState, TAuxiliary, double> LogConditional)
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
            _inner = StartPart(kernel.Inner, new Joint(position.Target, kernel.LogConditional), (position.State, kernel.Draw(position.State, new Rng(0))));
        }

        protected override void Move(Rng rng)
        {
            Position<(TState State, TAuxiliary)> pair = _inner.Position;
            (TState x, double known) = (Position.State, Position.KnownLogDensity);
            TAuxiliary u = _kernel.Draw(x, rng);
            pair.MoveTo((x, u), double.IsFinite(known) ? known + _kernel.LogConditional(x, u) : double.NaN);
            long before = pair.Version;
            _inner.Step(rng);
            if (pair.Version != before)
            {
                Position.MoveTo(pair.State.State);
            }
        }

        protected override Transition<TState> TunedKernel() => _kernel.Around(_inner.Tuned);
    }

    private sealed class Joint(Target<TState> marginal, Func<TState, TAuxiliary, double> logConditional) : Target<(TState, TAuxiliary)>
    {
        public override double? Power => marginal.Power;

        // The conditional need not be defined outside the support.
        public override double LogDensity((TState, TAuxiliary) state) =>
            marginal.LogDensity(state.Item1) is var own && double.IsFinite(own) ? own + logConditional(state.Item1, state.Item2) : own;
    }
}
