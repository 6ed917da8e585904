namespace Mcmc;

/// <summary>
/// The conditional of a tempered target that has no gradient, with one made from the untempered conditional's:
/// prior + power * likelihood = (1 - power) * prior + power * posterior. What has no gradient gets one from differences.
/// </summary>
internal sealed class TemperedGradient<TState> : Conditional<TState, Vec<double>>
{
    private readonly Conditional<TState, Vec<double>> _derived;
    private readonly Conditional<TState, Vec<double>>? _prior, _untempered;

    public TemperedGradient(Target<TState> joint, Lens<TState, Vec<double>> lens, Conditional<TState, Vec<double>> untempered)
        : base(joint)
    {
        (_derived, EqualsJoint) = (new OpaqueTarget<TState>(joint.LogDensity).ConditionalOf(lens), true);
        if (joint is PowerPosterior<TState> posterior)
        {
            Target<TState> prior = posterior.First ?? new OpaqueTarget<TState>(_ => 0, isFlat: true);
            _prior = prior.ConditionalOf(lens) is { HasGradient: true } exact ? exact : new OpaqueTarget<TState>(prior.LogDensity).ConditionalOf(lens);
            _untempered = untempered;
        }
    }

    public override bool HasGradient => true;

    public override void Given(TState state)
    {
        _derived.Given(state);
        _prior?.Given(state);
        _untempered?.Given(state);
    }

    public override double LogDensity(Vec<double> state) => _derived.LogDensity(state);

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if (_prior is null)
        {
            return _derived.LogDensity(x, gradient);
        }

        double logDensity = _derived.LogDensity(Vec.Of(x)), power = Power!.Value;
        _prior.LogDensity(x, gradient);
        if (power > 0 && double.IsFinite(logDensity))
        {
            double[] posterior = new double[x.Length];
            _untempered!.LogDensity(x, posterior);
            for (int i = 0; i < x.Length; i++)
            {
                gradient[i] += power * (posterior[i] - gradient[i]);
            }
        }

        return logDensity;
    }
}
