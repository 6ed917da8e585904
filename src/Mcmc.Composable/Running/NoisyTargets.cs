namespace Mcmc;

/// <summary>Finds a target that gives other values when asked again. Any kernel that drops a cached value is biased on it.</summary>
internal static class NoisyTargets
{
    private const int Repeats = 3;
    private const double Rounding = 1e-8;

    public static IEnumerable<string> Warnings<TState>(Position<TState> position)
    {
        double[] values;
        try
        {
            values = [.. Enumerable.Range(0, Repeats).Select(_ => position.Target.LogDensity(position.State))];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The run is over, and what the target needs may be gone.
            return [];
        }

        (double least, double most) = (values.Min(), values.Max());
        return most - least > Rounding * (1 + Math.Abs(most))
            ? [Text.Invariant(
                $"The target is noisy: at one state it gave {least:G6} and {most:G6}. Only a lone Metropolis kernel is right on it. Use Target.Estimated.")]
            : [];
    }
}
