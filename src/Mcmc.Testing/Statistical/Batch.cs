namespace Mcmc.Testing;

/// <summary>States with their log densities, which are scored together.</summary>
internal sealed class Batch<TState>(int count)
{
    public TState[] States { get; } = new TState[count];

    public double[] LogDensities { get; } = new double[count];

    public void Set(int row, (TState State, double LogDensity) point) => (States[row], LogDensities[row]) = point;
}
