using MathNet.Numerics.Distributions;

namespace Mcmc.Tests;

/// <summary>Assertions whose tolerance comes from Monte Carlo error and a stated false-alarm rate.</summary>
internal static class MonteCarlo
{
    /// <summary>The chance that one assertion, or one family of comparisons, fails on correct code.</summary>
    public const double FalseAlarmRate = 1e-5;

    /// <summary>The two-sided normal limit, with Bonferroni's allowance for the number of comparisons.</summary>
    public static double Limit(int comparisons = 1) => -Normal.InvCDF(0, 1, FalseAlarmRate / (2.0 * comparisons));

    public static void AssertClose(double expected, double actual, double standardError, string what = "estimate", int comparisons = 1)
    {
        double z = (actual - expected) / standardError;
        Assert.True(
            Math.Abs(z) <= Limit(comparisons),
            FormattableString.Invariant($"{what}: expected {expected}, got {actual}, which is {z:F1} standard errors away."));
    }

    /// <summary>Compares the mean of independent values with its expectation.</summary>
    public static void AssertMean(double expected, IEnumerable<double> independent, string what = "mean", int comparisons = 1)
    {
        double[] values = [.. independent];
        double mean = values.Average();
        double variance = values.Sum(v => (v - mean) * (v - mean)) / (values.Length - 1);
        AssertClose(expected, mean, Math.Sqrt(variance / values.Length), what, comparisons);
    }
}
