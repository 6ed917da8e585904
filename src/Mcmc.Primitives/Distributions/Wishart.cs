namespace Mcmc;

// The gradient by a symmetric matrix is the symmetric G, row by row, for which a small symmetric change E adds trace(G E).
public static partial class LogDensities
{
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

public sealed partial class Rng
{
    /// <summary>A Wishart draw, with mean degrees * scale. For a p x p scale, the degrees must be above p - 1.</summary>
    public Mat Wishart(double degrees, Mat scale)
    {
        double[] lower = Cholesky.Factor(scale, nameof(scale));
        int n = scale.Rows;
        return TimesOwnTranspose(Products.Multiply(new(n, n, lower), new(n, n, BartlettFactor(degrees, n))), n);
    }

    /// <summary>An inverse Wishart draw, with mean scale / (degrees - p - 1). For a p x p scale, the degrees must be above p - 1.</summary>
    public Mat InverseWishart(double degrees, Mat scale)
    {
        // With scale = L L', the draw is L inv(A A') L', whose root L inv(A') needs triangular solves only.
        double[] root = Cholesky.Factor(scale, nameof(scale));
        int n = scale.Rows;
        double[] bartlett = BartlettFactor(degrees, n);
        for (int i = 0; i < n; i++)
        {
            Cholesky.Solve(bartlett, root.AsSpan(i * n, n));
        }

        return TimesOwnTranspose(root, n);
    }

    private static Mat TimesOwnTranspose(double[] root, int n) => new(n, n, Products.OfRows(new(n, n, root)));

    /// <summary>The lower triangular A for which A A' is Wishart with the identity as its scale (Bartlett 1933).</summary>
    private double[] BartlettFactor(double degrees, int n)
    {
        if (!(degrees > n - 1 && degrees < double.PositiveInfinity))
        {
            Require.Fail(nameof(degrees), Text.Invariant($"finite and above {n - 1} for a {n} x {n} scale"), degrees);
        }

        double[] factor = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            FillNormal(factor.AsSpan(i * n, i));
            factor[i * n + i] = Math.Sqrt(Gamma((degrees - i) / 2, 0.5));
        }

        return factor;
    }
}

/// <summary>
/// The Wishart and its inverse, which are one formula in two n x n matrices U and V:
/// u log det U - v log det V - trace(inv(V) U) / 2 - degrees n log(2) / 2 - log Gamma_n(degrees / 2).
/// The Wishart has U = x, V = scale, u = (degrees - n - 1) / 2 and v = degrees / 2.
/// The inverse has U = scale, V = x, u = degrees / 2 and v = (degrees + n + 1) / 2.
/// </summary>
internal static class WishartDensity
{
    /// <summary>Takes the Cholesky factors of U and V, and a work span of length n. It checks nothing.</summary>
    public static double Evaluate(
        ReadOnlySpan<double> lowerU, ReadOnlySpan<double> lowerV, double degrees, bool inverse, Span<double> work,
        Span<double> dU, Span<double> dV, Span<double> dDegrees)
    {
        int n = work.Length;
        double u = (inverse ? degrees : degrees - n - 1) / 2, v = u + (n + 1) / 2.0;
        if (!dU.IsEmpty)
        {
            PositiveDefinite.ScaledInverse(lowerU, n, u, dU);
        }

        if (!dV.IsEmpty)
        {
            PositiveDefinite.ScaledInverse(lowerV, n, -v, dV);
        }

        // The columns of inv(lower V) lower U are Bartlett's: a root of a chi-square, and below it standard normals.
        double bartlett = 0;
        for (int j = 0; j < n; j++)
        {
            for (int i = 0; i < n; i++)
            {
                work[i] = lowerU[i * n + j];
            }

            Cholesky.Solve(lowerV, work);
            double logHalfSquare = 2 * (Math.Log(lowerU[j * (n + 1)]) - Math.Log(lowerV[j * (n + 1)])) - Math.Log(2);
            bartlett += SaddlePoint.LogGammaKernel((degrees - j) / 2, work[j] * work[j] / 2, logHalfSquare) + j * logHalfSquare / 2;
            bartlett -= Dense.Dot(work[(j + 1)..], work[(j + 1)..]) / 2;
            if (!dV.IsEmpty)
            {
                Cholesky.SolveTransposed(lowerV, work);
                PositiveDefinite.AddHalfOuter(work, dV);
            }

            if (!dU.IsEmpty)
            {
                SubtractHalfInverseRow(lowerV, j, work, dU.Slice(j * n, n));
            }
        }

        double logU = Cholesky.LogDeterminant(lowerU, n), logV = Cholesky.LogDeterminant(lowerV, n);
        double digamma = 0;
        for (int j = 0; j < n && !dDegrees.IsEmpty; j++)
        {
            digamma += Special.Digamma((degrees - j) / 2);
        }

        dDegrees.Fill((logU - logV - n * Math.Log(2) - digamma) / 2);
        return bartlett - (n + 1) * (inverse ? logV : logU) / 2 - n * (n - 1.0) / 4 * Math.Log(Math.PI);
    }

    private static void SubtractHalfInverseRow(ReadOnlySpan<double> lower, int row, Span<double> work, Span<double> result)
    {
        work.Clear();
        work[row] = 0.5;
        PositiveDefinite.Solve(lower, work);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] -= work[i];
        }
    }
}
