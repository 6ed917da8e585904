namespace Mcmc;

/// <summary>
/// Looks from a summit along each coordinate that the density hardly holds. A rate that is far too large switches its term off,
/// and no slope on that plateau leads to where the term fits.
/// </summary>
internal static class Lookout
{
    private const int MostCoordinates = 12;

    // A coordinate is loose if its scale is this share of its value, or of 1, which suits a logarithm.
    private const double Loose = 0.2;

    // The other coordinates still suit the summit, so the side of a far better mode may look this much lower.
    private const double FarBelow = 20;

    // Each ray leads away from x, through the points factor x + shift.
    private static readonly (double Factor, double Shift)[][] Rays =
    [
        [(1, -2), (1, -4), (1, -6), (1, -8), (1, -10), (1, -13), (1, -16)],
        [(1, 2), (1, 4), (1, 7), (1, 11)],
        [(0.1, 0), (1e-2, 0), (1e-3, 0), (1e-4, 0), (1e-6, 0), (-1, 0)],
        [(10, 0), (1e2, 0), (1e4, 0)],
    ];

    /// <summary>The highest point at which the density is seen to rise again, if there is one.</summary>
    public static Vec<double>? NextHill(Target<Vec<double>> target, Summit summit)
    {
        var probe = new Foothold(target, summit.X.Length);
        (Vec<double>? best, double height) = (null, summit.LogDensity - FarBelow);
        bool IsLoose(int i) => summit.Scales[i] >= Loose * Math.Min(1, Math.Abs(summit.X[i]));
        foreach (int i in Enumerable.Range(0, summit.X.Length).Where(IsLoose).Take(MostCoordinates))
        {
            summit.X.Span.CopyTo(probe.X);
            foreach ((double Factor, double Shift)[] ray in Rays)
            {
                double before = summit.LogDensity;
                for (int k = 0; k < ray.Length && before > summit.LogDensity - 10 * FarBelow; k++, before = probe.LogDensity)
                {
                    probe.X[i] = ray[k].Factor * summit.X[i] + ray[k].Shift;
                    if (probe.TryEvaluate() && probe.LogDensity > Math.Max(height, before + 1))
                    {
                        (best, height) = (summit.X.With(i, probe.X[i]), probe.LogDensity);
                    }
                }
            }
        }

        return best;
    }
}
