namespace Mcmc;

/// <summary>The target of one part, given the rest of a state. It belongs to one chain, which changes the rest.</summary>
internal abstract class Conditional<TState, TPart>(Target<TState> joint) : Target<TPart>
{
    public sealed override double? Power => Joint.Power;

    /// <summary>Whether values equal the joint log density, constant and all, so that the two can share a cache.</summary>
    public bool EqualsJoint { get; protected init; }

    protected Target<TState> Joint { get; } = joint;

    /// <summary>Fixes the rest of the state.</summary>
    public abstract void Given(TState state);
}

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

/// <summary>A conditional that the user wrote.</summary>
internal sealed class FunctionConditional<TState, TPart>(Target<TState> joint, Func<TState, TPart, double> logDensity)
    : Conditional<TState, TPart>(joint)
{
    private TState _rest = default!;

    public override void Given(TState state) => _rest = state;

    public override double LogDensity(TPart state) => logDensity(_rest, state);
}

/// <summary>A conditional with its gradient that the user wrote.</summary>
internal sealed class GradientConditional<TState> : Conditional<TState, Vec<double>>
{
    private readonly Target<Vec<double>> _target;
    private TState _rest = default!;

    public GradientConditional(Target<TState> joint, ConditionalWithGradient<TState> logDensity)
        : base(joint) => _target = Target.Of((x, gradient) => logDensity(_rest, x, gradient));

    public override bool HasGradient => true;

    public override void Given(TState state) => _rest = state;

    public override double LogDensity(Vec<double> state) => _target.LogDensity(state);

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient) => _target.LogDensity(x, gradient);
}
