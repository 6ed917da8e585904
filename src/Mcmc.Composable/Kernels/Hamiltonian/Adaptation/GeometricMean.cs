namespace Mcmc;

/// <summary>
/// The covariance C with C G C = X, for the second moments X of moves and G of gradients: the geometric mean of X and inv(G).
/// It has the least Fisher divergence from the target, and for a normal target it is exact once the moves span the space.
/// </summary>
internal static class GeometricMean
{
    private const double Ridge = 1e-13;

    /// <summary>The eigenvalues and eigenvectors of C, from one row of values for each coordinate. False if they are degenerate.</summary>
    public static bool TrySolve(double[][] moves, double[][] drops, out double[] values, out double[][] vectors)
    {
        int n = moves.Length;
        (values, vectors) = ([], Padded.Zeros(n, n));
        double[] x = Gram(moves), g = Gram(drops);
        if (!Cholesky.TryFactor(x, n, x) || !Cholesky.TryFactor(g, n, g))
        {
            return false;
        }

        // With X = K K' and G = L L', C = inv(L') sqrt(B'B) inv(L), where B = K'L.
        for (int k = 0; k < n; k++)
        {
            for (int i = 0; i <= k; i++)
            {
                for (int j = 0; j <= k; j++)
                {
                    vectors[i][j] += x[k * n + i] * g[k * n + j];
                }
            }
        }

        values = Jacobi.Diagonalise(vectors);
        for (int k = 0; k < n; k++)
        {
            Cholesky.SolveTransposed(g, vectors[k].AsSpan(0, n));
            Padded.Scale(Math.Sqrt(Math.Sqrt(values[k])), vectors[k]);
        }

        values = Jacobi.Diagonalise(vectors);
        return true;
    }

    private static double[] Gram(double[][] rows)
    {
        int n = rows.Length;
        double[] lower = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                lower[i * n + j] = Padded.Dot(rows[i], rows[j]);
            }

            lower[i * n + i] *= 1 + Ridge;
        }

        return lower;
    }
}
