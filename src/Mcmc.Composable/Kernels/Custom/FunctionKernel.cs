namespace Mcmc;

public static partial class Kernel
{
    /// <summary>A kernel of the user's own, from one function.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="step">(x, target, rng) => the next state. The target gives NaN as minus infinity, and the run reports it.</param>
    /// <param name="isReversible">Whether it satisfies detailed balance. <c>Reversed</c> and <c>Palindrome</c> need to know.</param>
    public static Transition<TState> Of<TState>(string name, Func<TState, Target<TState>, Rng, TState> step, bool isReversible = false)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(step);
        return new FunctionKernel<TState>(name, step, isReversible);
    }
}

internal sealed record FunctionKernel<TState>(string Label, Func<TState, Target<TState>, Rng, TState> Next, bool Balanced) : Transition<TState>
{
    public override string Name => Label;

    public override bool IsReversible => Balanced;

    protected override KernelSignature KernelSignature => new("function", ("name", Label));

    protected override bool Tunes => false;

    protected override Stepper<TState> Start(Position<TState> position) => new Caller(Next, position);

    private sealed class Caller : Stepper<TState>
    {
        private readonly Func<TState, Target<TState>, Rng, TState> _next;
        private readonly Target<TState> _target;

        public Caller(Func<TState, Target<TState>, Rng, TState> next, Position<TState> position)
            : base(position) => (_next, _target) = (next, new CheckedTarget(this, position.Target));

        protected override void Move(Rng rng)
        {
            // The function's decision cannot be seen, so a change of state counts as an acceptance.
            TState next = _next(Position.State, _target, rng);
            Acceptance.Add(EqualityComparer<TState>.Default.Equals(next, Position.State) ? 0 : 1);
            Position.MoveTo(next);
        }

        private sealed class CheckedTarget(Caller owner, Target<TState> target) : Target<TState>
        {
            public override bool HasGradient => target.HasGradient;

            public override double? Power => target.Power;

            public override double LogDensity(TState state) => owner.Evaluate(state);

            public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient) => owner.Checked(target.LogDensity(x, gradient));

            public override Conditional<TState, TPart> ConditionalOf<TPart>(Lens<TState, TPart> lens) => target.ConditionalOf(lens);
        }
    }
}
