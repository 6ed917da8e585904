using Mcmc;

namespace Gallery;

/// <summary>A hidden x[t] = phi x[t - 1] + N(0, 1), seen with unit noise, with phi uniform from -1 to 1. The Kalman filter gives its exact posterior.</summary>
internal static class Autoregression
{
    public static double[] Observations { get; } = Simulate(phi: 0.7, length: 30, new Rng(1));

    public static double LogPrior(double phi) => Math.Abs(phi) < 1 ? 0 : double.NegativeInfinity;

    public static StateSpace<double> At(double phi) => StateSpace.Of(
        Observations,
        first: rng => rng.Normal(),
        next: (double x, int _, Rng rng) => phi * x + rng.Normal(),
        logLikelihood: (x, y) => LogNormal(y - x, 1),
        logNext: (x, _, next) => LogNormal(next - phi * x, 1));

    public static double LogNormal(double deviation, double variance) => -(deviation * deviation / variance + Math.Log(Math.Tau * variance)) / 2;

    /// <summary>The exact posterior mean of a function of phi, on a grid.</summary>
    public static double Exactly(Func<double, double> quantity)
    {
        double[] grid = [.. Enumerable.Range(0, 2000).Select(i => (i + 0.5) / 1000 - 1)];
        double[] weights = Array.ConvertAll(grid, phi => Math.Exp(Kalman(phi)));
        return grid.Zip(weights, (phi, weight) => weight * quantity(phi)).Sum() / weights.Sum();
    }

    private static double Kalman(double phi)
    {
        (double mean, double variance, double logLikelihood) = (0, 1, 0);
        foreach (double y in Observations)
        {
            logLikelihood += LogNormal(y - mean, variance + 1);
            double gain = variance / (variance + 1);
            (mean, variance) = (phi * (mean + gain * (y - mean)), phi * phi * (1 - gain) * variance + 1);
        }

        return logLikelihood;
    }

    private static double[] Simulate(double phi, int length, Rng rng)
    {
        double x = 0;
        return [.. Enumerable.Range(0, length).Select(_ => (x = phi * x + rng.Normal()) + rng.Normal())];
    }
}
