namespace Mcmc;

/// <summary>A conditional that is some other target, with that one's gradient and conditionals. It may be told of the rest.</summary>
internal class Relay<TState, TPart> : Conditional<TState, TPart>
{
    private readonly Target<TPart> _target;
    private readonly Action<TState>? _given;

    public Relay(Target<TState> joint, Target<TPart> target, bool equalsJoint, Action<TState>? given = null)
        : base(joint) => (_target, EqualsJoint, _given) = (target, equalsJoint, given);

    public sealed override bool HasGradient => _target.HasGradient;

    public override void Given(TState state) => _given?.Invoke(state);

    public sealed override double LogDensity(TPart state) => _target.LogDensity(state);

    public sealed override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient) => _target.LogDensity(x, gradient);

    public sealed override Conditional<TPart, TInner> ConditionalOf<TInner>(Lens<TPart, TInner> lens) => _target.ConditionalOf(lens);
}
