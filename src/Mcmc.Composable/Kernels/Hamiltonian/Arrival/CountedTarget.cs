namespace Mcmc;

/// <summary>A target with a gradient that counts how often it is evaluated.</summary>
internal sealed class CountedTarget(Target<Vec<double>> target) : Target<Vec<double>>
{
    public int Evaluations { get; private set; }

    public override bool HasGradient => true;

    public override double LogDensity(Vec<double> state) => LogDensity(state.Span, new double[state.Length]);

    public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Evaluations++;
        return target.LogDensity(x, gradient);
    }
}
