namespace Mcmc;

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

    /// <summary>The user's conditional, or under tempering the derived one, to which the user's lends its gradient if need be.</summary>
    public static Conditional<TState, Vec<double>> Of(Target<TState> joint, Lens<TState, Vec<double>> lens, ConditionalWithGradient<TState> logDensity)
    {
        var untempered = new GradientConditional<TState>(joint, logDensity);
        return joint.Power is null ? untempered
            : joint.ConditionalOf(lens) is { HasGradient: true } derived ? derived
            : new TemperedGradient<TState>(joint, lens, untempered);
    }

    public override void Given(TState state) => _rest = state;

    public override double LogDensity(Vec<double> state) => _target.LogDensity(state);

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient) => _target.LogDensity(x, gradient);
}
