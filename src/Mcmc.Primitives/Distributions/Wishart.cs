namespace Mcmc;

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

        // U is the sum of c c' over the columns c of its factor, so the trace is the sum of c' inv(V) c.
        double trace = 0;
        for (int j = 0; j < n; j++)
        {
            for (int i = 0; i < n; i++)
            {
                work[i] = lowerU[i * n + j];
            }

            Cholesky.Solve(lowerV, work);
            trace += PositiveDefinite.SquaredLength(work);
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
        double logGamma = n * (n - 1.0) / 4 * Math.Log(Math.PI), digamma = 0;
        for (int j = 0; j < n; j++)
        {
            logGamma += Special.LogGamma((degrees - j) / 2);
            digamma += dDegrees.IsEmpty ? 0 : Special.Digamma((degrees - j) / 2);
        }

        dDegrees.Fill((logU - logV - n * Math.Log(2) - digamma) / 2);
        return u * logU - v * logV - trace / 2 - degrees * n * Math.Log(2) / 2 - logGamma;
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
