namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>
    /// The multivariate normal at one point, with any gradients that are asked for; that by the covariance is symmetric
    /// and written row by row. The covariance must be positive definite, and is factored on every call.
    /// </summary>
    public static double MultivariateNormal(
        ReadOnlySpan<double> x, ReadOnlySpan<double> mean, Mat covariance,
        Span<double> dx = default, Span<double> dMean = default, Span<double> dCovariance = default) =>
        NormalPoints(x, x.Length, mean, covariance, dx, dMean, dCovariance);

    /// <summary>The multivariate normal summed over the rows of x, which share one factorisation. Gradients by matrices are written row by row.</summary>
    public static double MultivariateNormal(
        Mat x, ReadOnlySpan<double> mean, Mat covariance,
        Span<double> dx = default, Span<double> dMean = default, Span<double> dCovariance = default) =>
        NormalPoints(x.Span, x.Columns, mean, covariance, dx, dMean, dCovariance);

    private static double NormalPoints(
        ReadOnlySpan<double> x, int dimension, ReadOnlySpan<double> mean, Mat covariance, Span<double> dx, Span<double> dMean, Span<double> dCovariance)
    {
        int n = covariance.Rows, size = covariance.Span.Length;
        using Scratch scratch = new(size + n);
        Span<double> lower = scratch.Take(size);
        PositiveDefinite.Factor(covariance, lower, nameof(covariance));
        Require.Length(dimension, n, nameof(x));
        Require.Length(mean.Length, n, nameof(mean));
        new Parameter(nameof(mean), Domain.Real).Check(mean);
        Arguments.RequireGradient(dx, x.Length, nameof(dx));
        Arguments.RequireGradient(dMean, n, nameof(dMean));
        Arguments.RequireGradient(dCovariance, size, nameof(dCovariance));
        Arguments.RequireApart(dx, nameof(dx), x, mean);
        Arguments.RequireApart(dMean, nameof(dMean), x, mean);
        Arguments.RequireApart(dCovariance, nameof(dCovariance), x, mean);
        double sum = MultivariateNormalDensity.Evaluate(x, mean, lower, scratch.Take(n), dx, dMean, dCovariance);
        return double.IsFinite(sum) ? sum : Arguments.Settle(sum, Arguments.HasNaN(x));
    }
}

public sealed partial class Rng
{
    /// <summary>A multivariate normal draw. The covariance is factorised on each call.</summary>
    /// <exception cref="ArgumentException">The covariance is not symmetric and positive definite, or the sizes differ.</exception>
    public Vec<double> MultivariateNormal(ReadOnlySpan<double> mean, Mat covariance)
    {
        double[] lower = Cholesky.Factor(covariance, nameof(covariance));
        Require.Length(mean.Length, covariance.Rows, nameof(mean));
        for (int i = 0; i < mean.Length; i++)
        {
            if (!double.IsFinite(mean[i]))
            {
                FailElement(nameof(mean), i, "finite", mean[i]);
            }
        }

        double[] x = new double[mean.Length];
        FillNormal(x);
        Cholesky.Multiply(lower, x);
        for (int i = 0; i < x.Length; i++)
        {
            x[i] += mean[i];
        }

        return Vec.Own(x);
    }
}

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
            squares += Dense.Dot(work, work);
            if (!(dx.IsEmpty && dMean.IsEmpty && dCovariance.IsEmpty))
            {
                Cholesky.SolveTransposed(lower, work);
                AddPoint(work, dx.IsEmpty ? [] : dx.Slice(start, n), dMean, dCovariance);
            }
        }

        return -0.5 * squares - points * (n * Lanes.LogRootTwoPi + 0.5 * Cholesky.LogDeterminant(lower, n));
    }

    /// <summary>The gradients of one point, whose weighted residual is inv(covariance) (x - mean).</summary>
    private static void AddPoint(ReadOnlySpan<double> weighted, Span<double> dx, Span<double> dMean, Span<double> dCovariance)
    {
        for (int i = 0; i < dx.Length; i++)
        {
            dx[i] = -weighted[i];
        }

        for (int i = 0; i < dMean.Length; i++)
        {
            dMean[i] += weighted[i];
        }

        if (!dCovariance.IsEmpty)
        {
            PositiveDefinite.AddHalfOuter(weighted, dCovariance);
        }
    }
}
