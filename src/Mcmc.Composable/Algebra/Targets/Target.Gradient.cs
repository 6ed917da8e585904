namespace Mcmc;

public static partial class Target
{
    /// <summary>The log density at a point, and its gradient as a new vector.</summary>
    /// <exception cref="NotSupportedException">The target has no gradient.</exception>
    public static (double LogDensity, Vec<double> Gradient) WithGradient(this Target<Vec<double>> target, Vec<double> x)
    {
        ArgumentNullException.ThrowIfNull(target);
        double[] gradient = new double[x.Length];
        return (target.LogDensity(x.Span, gradient), Vec.Own(gradient));
    }

    /// <summary>The log density at a number and its derivative, as the conditional of a model or of <c>Target.Define</c> has them.</summary>
    /// <exception cref="NotSupportedException">The target has no gradient.</exception>
    public static (double LogDensity, double Slope) WithSlope(this Target<double> target, double x)
    {
        ArgumentNullException.ThrowIfNull(target);
        double slope = 0;
        return (target.LogDensity(new ReadOnlySpan<double>(in x), new Span<double>(ref slope)), slope);
    }
}
