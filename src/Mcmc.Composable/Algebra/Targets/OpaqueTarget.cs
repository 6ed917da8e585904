namespace Mcmc;

/// <summary>
/// A term that is only a function, beside one that has a gradient. Its own comes from central differences, or is zero if it is flat.
/// Their error cannot bias a chain: a leapfrog step is exact under any force that depends on the position alone.
/// </summary>
internal sealed class OpaqueTarget<TState>(Func<TState, double> logDensity, bool isFlat = false) : Target<TState>
{
    private const double RelativeStep = 1e-6, LeastScale = 1e-3;

    public override bool HasGradient => typeof(TState) == typeof(Vec<double>);

    public override double LogDensity(TState state) => logDensity(state);

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        if ((object)logDensity is not Func<Vec<double>, double> function)
        {
            return base.LogDensity(x, gradient);
        }

        var point = Vec.Of(x);
        double value = function(point);
        gradient.Clear();
        for (int i = 0; i < x.Length && !isFlat && double.IsFinite(value); i++)
        {
            double step = RelativeStep * Math.Max(Math.Abs(x[i]), LeastScale);
            double slope = (function(point.With(i, x[i] + step)) - function(point.With(i, x[i] - step))) / (2 * step);
            gradient[i] = double.IsFinite(slope) ? slope : 0;
        }

        return value;
    }

    public override Conditional<TState, TPart> ConditionalOf<TPart>(Lens<TState, TPart> lens)
    {
        TState rest = default!;
        var ofPart = new OpaqueTarget<TPart>(part => logDensity(lens.Set(rest, part)), isFlat);
        return new Relay<TState, TPart>(this, ofPart, equalsJoint: true, state => rest = state);
    }
}
