namespace Mcmc;

/// <summary>
/// The hats of Hörmann's (1993) transformed rejection with squeeze, PTRS and BTRS, for means of 10 or more.
/// A uniform u between -1/2 and 1/2 proposes a count. Where |u| is at most 0.43, the mass is at least Squeeze times the hat.
/// </summary>
internal readonly record struct CountHat(double A, double B, double Centre, double Scale, double Squeeze)
{
    public const double SqueezeReach = 0.43;

    /// <summary>A hat over the Poisson masses.</summary>
    public static CountHat Poisson(double mean)
    {
        // The shift is often given as 0.43. With that, masses stick out of the hat by up to 0.6% at small means.
        double b = 0.931 + 2.53 * Math.Sqrt(mean);
        return new(-0.059 + 0.02483 * b, b, mean + 0.445, 1.1239 + 1.1328 / (b - 3.4), 0.9277 - 3.6224 / (b - 2));
    }

    /// <summary>A hat over the binomial masses divided by that of the mode, for p up to a half.</summary>
    public static CountHat Binomial(int trials, double p)
    {
        double sd = Math.Sqrt(trials * p * (1 - p)), b = 1.15 + 2.53 * sd;
        return new(-0.0873 + 0.0248 * b + 0.01 * p, b, trials * p + 0.5, (2.83 + 5.1 / b) * sd, 0.92 - 4.2 / b);
    }

    public double Count(double u) => Math.Floor((2 * A / (0.5 - Math.Abs(u)) + B) * u + Centre);

    public double Height(double u)
    {
        double edge = 0.5 - Math.Abs(u);
        return Scale / (A / (edge * edge) + B);
    }

    public bool IsUnderSqueeze(double u, double v) => Math.Abs(u) <= SqueezeReach && v <= Squeeze;
}
