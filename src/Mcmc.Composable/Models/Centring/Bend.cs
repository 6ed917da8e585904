using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// The hyperbola u = Knee + Slope w - Skew sqrt(1 + w^2), from a new coordinate w to that of a spread. Where a spread is too small for
/// the data to see, its logarithm has the prior's long tail. Where they see it, they hold it tightly. One step size suits both in w.
/// </summary>
/// <param name="Place">Where in the block the coordinate is.</param>
/// <param name="Knee">Where the two straight parts meet.</param>
/// <param name="Slope">The mean of their slopes.</param>
/// <param name="Skew">Half their difference, which is less than the mean.</param>
internal sealed record Bend(int Place, double Knee, double Slope, double Skew)
{
    [MethodImpl(Padded.Inline)]
    public double Straighten(double w) => Knee + Slope * w - Skew * Math.Sqrt(1 + w * w);

    public double Invert(double u)
    {
        double product = (Slope - Skew) * (Slope + Skew);
        return (Slope * (u - Knee) + Skew * Math.Sqrt((u - Knee) * (u - Knee) + product)) / product;
    }

    /// <summary>Turns a density's derivative by u into that by w, with the Jacobian's share. Returns the log Jacobian.</summary>
    [MethodImpl(Padded.Inline)]
    public double PullBack(double w, ref double derivative)
    {
        double inverseRoot = 1 / Math.Sqrt(1 + w * w), slope = Slope - Skew * w * inverseRoot;
        derivative = derivative * slope - Skew * inverseRoot * inverseRoot * inverseRoot / slope;
        return Math.Log(slope);
    }
}
