namespace Mcmc.Tests;

/// <summary>Assertions on estimates, and on whether their standard errors tell the truth.</summary>
internal static class Estimates
{
    public static void AssertClose(double expected, Estimate estimate, int comparisons = 1) =>
        MonteCarlo.AssertClose(expected, estimate.Value, estimate.StandardError, comparisons: comparisons);

    /// <summary>Over repeats, the estimator has this mean and variance, and its squared standard error averages that variance too.</summary>
    public static void AssertLaw(double mean, double variance, Func<Rng, Estimate> estimator) =>
        MonteCarlo.AssertMean(variance, AssertCalibrated(mean, estimator, variance: variance).Select(each => each.StandardError * each.StandardError), "reported variance");

    /// <summary>Over repeats, the estimates centre on the truth, and miss it by as much as their standard errors say.</summary>
    public static Estimate[] AssertCalibrated(double truth, Func<Rng, Estimate> estimator, int repeats = 300, double? variance = null) =>
        AssertCalibrated(truth, [.. Enumerable.Range(0, repeats).Select(i => estimator(new Rng(1, i)))], variance);

    public static Estimate[] AssertCalibrated(double truth, Estimate[] estimates, double? variance = null)
    {
        double squaredErrors = estimates.Average(each => Math.Pow(each.Value - truth, 2));
        MonteCarlo.AssertMean(truth, estimates.Select(each => each.Value));

        // The logarithm of a mean of n squared normals has a variance of about 2 / n.
        double spread = Math.Sqrt(2.0 / estimates.Length), reported = estimates.Average(each => each.StandardError * each.StandardError);
        MonteCarlo.AssertClose(0, Math.Log(squaredErrors / reported), spread, "log of the true variance over the reported one");
        if (variance is { } expected)
        {
            MonteCarlo.AssertClose(0, Math.Log(squaredErrors / expected), spread, "log of the variance over that of theory");
        }

        return estimates;
    }
}
