namespace Mcmc;

/// <summary>The multivariate normal, from the Cholesky factor of its covariance. It checks nothing.</summary>
internal static class MultivariateNormalDensity
{
    /// <summary>Sums over the points that lie one after another in x. The work span has the length of one point.</summary>
    public static double Evaluate(
        ReadOnlySpan<double> x, ReadOnlySpan<double> mean, ReadOnlySpan<double> lower, Span<double> work,
        Span<double> dx, Span<double> dMean, Span<double> dCovariance)
    {
        int n = mean.Length, points = x.Length / n;
        dMean.Clear();
        if (!dCovariance.IsEmpty)
        {
            PositiveDefinite.ScaledInverse(lower, n, -0.5 * points, dCovariance);
        }

        double squares = 0;
        for (int start = 0; start < x.Length; start += n)
        {
            for (int i = 0; i < n; i++)
            {
                work[i] = x[start + i] - mean[i];
            }

            Cholesky.Solve(lower, work);
            squares += PositiveDefinite.SquaredLength(work);
            if (!(dx.IsEmpty && dMean.IsEmpty && dCovariance.IsEmpty))
            {
                Cholesky.SolveTransposed(lower, work);
                AddPoint(work, dx.IsEmpty ? [] : dx.Slice(start, n), dMean, dCovariance);
            }
        }

        return -0.5 * squares - points * (n * Lanes.LogRootTwoPi + 0.5 * Cholesky.LogDeterminant(lower, n));
    }

    /// <summary>The gradients of one point, whose pull is inv(covariance) (x - mean).</summary>
    private static void AddPoint(ReadOnlySpan<double> pull, Span<double> dx, Span<double> dMean, Span<double> dCovariance)
    {
        for (int i = 0; i < dx.Length; i++)
        {
            dx[i] = -pull[i];
        }

        for (int i = 0; i < dMean.Length; i++)
        {
            dMean[i] += pull[i];
        }

        if (!dCovariance.IsEmpty)
        {
            PositiveDefinite.AddHalfOuter(pull, dCovariance);
        }
    }
}
