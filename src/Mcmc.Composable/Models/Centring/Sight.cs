namespace Mcmc;

/// <summary>The effects of a hierarchy at one point, each along its level's axes.</summary>
/// <param name="Effects">Their values.</param>
/// <param name="Widths">The derivative of each by its coordinate.</param>
/// <param name="Slopes">The derivative by each of all terms but its own prior.</param>
/// <param name="Spreads">The spread of each.</param>
internal sealed record Sight(double[] Effects, double[] Widths, double[] Slopes, double[] Spreads)
{
    /// <summary>Null if the density or a slope is not finite there.</summary>
    public static Sight? At(CentredTarget target, ReadOnlySpan<double> z)
    {
        double[] gradient = new double[z.Length], slopes = new double[target.Map.Places.Length];
        double total = target.LogDensity(z, gradient);
        double[][] outputs = target.EffectsAt(z);
        (double[] widths, double[] ofPriors) = (outputs[1], outputs[2]);
        for (int i = 0; i < slopes.Length; i++)
        {
            total += slopes[i] = (gradient[target.Map.Places[i]] - ofPriors[i]) / widths[i];
        }

        return double.IsFinite(total) ? new(outputs[0], widths, slopes, outputs[3]) : null;
    }
}
