namespace Mcmc;

/// <summary>The conditional that any lens has: put the part in, and evaluate the joint.</summary>
internal class JointConditional<TState, TPart> : Conditional<TState, TPart>
{
    private readonly Func<TState, TPart, TState> _set;

    public JointConditional(Target<TState> joint, Func<TState, TPart, TState> set)
        : base(joint) => (_set, EqualsJoint) = (set, true);

    protected TState Rest { get; private set; } = default!;

    public sealed override void Given(TState state) => Rest = state;

    public sealed override double LogDensity(TPart state) => Joint.LogDensity(_set(Rest, state));
}
