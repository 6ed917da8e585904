namespace Mcmc;

// The gradient by a symmetric matrix is the symmetric G, row by row, for which a small symmetric change E adds trace(G E).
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

    /// <summary>
    /// The Wishart, whose mean is degrees times scale, with any gradients that are asked for; those by matrices are
    /// symmetric and written row by row. The support is the symmetric positive definite matrices.
    /// </summary>
    public static double Wishart(
        Mat x, double degrees, Mat scale, Span<double> dx = default, Span<double> dDegrees = default, Span<double> dScale = default) =>
        EitherWishart(x, degrees, scale, inverse: false, dx, dDegrees, dScale);

    /// <summary>
    /// The inverse Wishart of n x n matrices, whose mean is scale / (degrees - n - 1), with any gradients that are asked
    /// for; those by matrices are symmetric and written row by row.
    /// </summary>
    public static double InverseWishart(
        Mat x, double degrees, Mat scale, Span<double> dx = default, Span<double> dDegrees = default, Span<double> dScale = default) =>
        EitherWishart(x, degrees, scale, inverse: true, dx, dDegrees, dScale);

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

    private static double EitherWishart(Mat x, double degrees, Mat scale, bool inverse, Span<double> dx, Span<double> dDegrees, Span<double> dScale)
    {
        int n = scale.Rows, size = scale.Span.Length;
        using Scratch scratch = new(2 * size + n);
        Span<double> lowerScale = scratch.Take(size), lowerX = scratch.Take(size), work = scratch.Take(n);
        PositiveDefinite.Factor(scale, lowerScale, nameof(scale));
        if (!(degrees >= n - 1))
        {
            Require.Fail(nameof(degrees), Text.Invariant($"above {n - 1}, one less than the size of scale"), degrees);
        }

        if (x.Rows != n || x.Columns != n)
        {
            throw new ArgumentException(Text.Invariant($"x is {x.Rows} x {x.Columns}, but scale is {n} x {n}."), nameof(x));
        }

        Arguments.RequireGradient(dx, size, nameof(dx));
        Arguments.RequireGradient(dDegrees, 1, nameof(dDegrees));
        Arguments.RequireGradient(dScale, size, nameof(dScale));
        double value = !PositiveDefinite.TryFactor(x, lowerX) ? double.NegativeInfinity
            : inverse ? WishartDensity.Evaluate(lowerScale, lowerX, degrees, inverse, work, dScale, dx, dDegrees)
            : WishartDensity.Evaluate(lowerX, lowerScale, degrees, inverse, work, dx, dScale, dDegrees);
        return double.IsFinite(value) ? value : Arguments.Settle(value, Arguments.HasNaN(x.Span));
    }
}
