namespace Mcmc;

/// <summary>
/// The hats of Hörmann's (1993) transformed rejection with squeeze, PTRS and BTRS, for means of 10 or more.
/// A uniform u between -1/2 and 1/2 proposes a count. Where |u| is at most 0.43, the mass is at least Squeeze times the hat.
/// </summary>
internal readonly record struct CountHat(double A, double B, double Centre, double Scale, double Squeeze)
{
    public const double SqueezeReach = 0.43;

    public double Count(double u) => Math.Floor((2 * A / (0.5 - Math.Abs(u)) + B) * u + Centre);

    public double Height(double u)
    {
        double edge = 0.5 - Math.Abs(u);
        return Scale / (A / (edge * edge) + B);
    }

    public bool IsUnderSqueeze(double u, double v) => Math.Abs(u) <= SqueezeReach && v <= Squeeze;
}
