namespace Mcmc;

/// <summary>A point of a trajectory, in padded buffers that are used again and again.</summary>
internal sealed class PhasePoint(int dimension)
{
    public double[] X { get; } = Padded.Zeros(dimension);

    public double[] Momentum { get; } = Padded.Zeros(dimension);

    public double[] Gradient { get; } = Padded.Zeros(dimension);

    public double LogDensity { get; set; }

    /// <summary>The kinetic energy minus the log density. It is plus infinity where either is not finite.</summary>
    public double Energy { get; set; }

    public void CopyTo(PhasePoint other)
    {
        X.CopyTo(other.X, 0);
        Momentum.CopyTo(other.Momentum, 0);
        Gradient.CopyTo(other.Gradient, 0);
        (other.LogDensity, other.Energy) = (LogDensity, Energy);
    }
}
