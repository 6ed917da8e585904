namespace Mcmc;

/// <summary>
/// Convergence diagnostics of one quantity, given as [chain][draw], as defined by Vehtari, Gelman, Simpson, Carpenter
/// and Bürkner (2021). <see cref="Summary"/> computes them all at once, for less.
/// </summary>
/// <remarks>
/// NaN in the draws marks an absent value, which is skipped. Chains may differ in length.
/// A result is NaN where it is undefined: for a constant, or for too few draws.
/// </remarks>
public static class Diagnostics
{
    /// <summary>Rank-normalised split R-hat: the larger of those for location and for spread. Above 1.01, the chains disagree.</summary>
    public static double RHat(double[][] chains) => new ColumnDraws(chains).RHat();

    /// <summary>The effective sample size of the ranks, which tells how well the centre of the distribution is known.</summary>
    public static double EssBulk(double[][] chains) => new ColumnDraws(chains).EssBulk();

    /// <summary>The smaller effective sample size of the 5% and the 95% quantile.</summary>
    public static double EssTail(double[][] chains) => new ColumnDraws(chains).EssTail();

    /// <summary>The number of independent draws that would give as precise a mean.</summary>
    public static double EssMean(double[][] chains) => new ColumnDraws(chains).EssMean();

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public static double McseMean(double[][] chains) => new ColumnDraws(chains).McseMean();

    /// <summary>The Monte Carlo standard error of the standard deviation.</summary>
    public static double McseSd(double[][] chains) => new ColumnDraws(chains).McseSd();

    /// <summary>A quantile of all the draws, interpolated linearly (type 7, the default of R and NumPy).</summary>
    public static double Quantile(double[][] chains, double probability) =>
        new ColumnDraws(chains).Quantile(Require.Probability(probability));

    /// <summary>The autocorrelations of one chain at lags 0 to <paramref name="maxLag"/>, or as far as its length allows.</summary>
    public static double[] Autocorrelation(ReadOnlySpan<double> chain, int maxLag)
    {
        Require.NonNegative(maxLag);
        double[] deviations = new Moments(new PooledChains([chain.ToArray()]).Values).Deviations;
        double[] result = new double[Math.Min(deviations.Length - 1, maxLag) + 1];
        var autocovariance = new Autocovariance(deviations, deviations.Length);
        double variance = autocovariance.At(0);

        // The furthest lag comes first, so that a transform, if one is needed, serves them all.
        for (int lag = result.Length - 1; lag >= 0; lag--)
        {
            result[lag] = lag == 0 && variance > 0 ? 1 : autocovariance.At(lag) / variance;
        }

        return result;
    }
}
