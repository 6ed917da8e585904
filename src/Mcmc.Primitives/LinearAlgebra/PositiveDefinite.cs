namespace Mcmc;

/// <summary>What the matrix densities need beyond <see cref="Cholesky"/>, on row-major n x n spans.</summary>
internal static class PositiveDefinite
{
    public static bool TryFactor(Mat matrix, Span<double> lower) =>
        matrix.Rows > 0 && matrix.Rows == matrix.Columns
        && Cholesky.IsSymmetric(matrix.Span, matrix.Rows) && Cholesky.TryFactor(matrix.Span, matrix.Rows, lower);

    /// <summary>Factors a parameter without allocation, or refuses it by name.</summary>
    public static void Factor(Mat matrix, Span<double> lower, string name)
    {
        if (!TryFactor(matrix, lower))
        {
            Cholesky.Factor(matrix, name).CopyTo(lower); // This throws, and says what is wrong.
        }
    }

    /// <summary>Replaces x by inv(L L') x.</summary>
    public static void Solve(ReadOnlySpan<double> lower, Span<double> x)
    {
        Cholesky.Solve(lower, x);
        Cholesky.SolveTransposed(lower, x);
    }

    /// <summary>Writes factor times inv(L L').</summary>
    public static void ScaledInverse(ReadOnlySpan<double> lower, int n, double factor, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < n; i++)
        {
            result[i * n + i] = factor;
            Solve(lower, result.Slice(i * n, n));
        }
    }

    /// <summary>Adds v v' / 2 to the matrix.</summary>
    public static void AddHalfOuter(ReadOnlySpan<double> v, Span<double> matrix)
    {
        for (int n = v.Length, i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                matrix[i * n + j] += 0.5 * v[i] * v[j];
            }
        }
    }

    public static double SquaredLength(ReadOnlySpan<double> v)
    {
        double sum = 0;
        foreach (double element in v)
        {
            sum += element * element;
        }

        return sum;
    }
}
