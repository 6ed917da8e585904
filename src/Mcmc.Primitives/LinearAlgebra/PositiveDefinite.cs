namespace Mcmc;

/// <summary>What the matrix densities need beyond <see cref="Cholesky"/>, on row-major n x n spans.</summary>
internal static unsafe class PositiveDefinite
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

    /// <summary>Writes factor times inv(L L'), which is the derivative of factor log det(L L').</summary>
    public static void ScaledInverse(ReadOnlySpan<double> lower, int n, double factor, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < n; i++)
        {
            result[i * n + i] = 2 * factor / lower[i * n + i];
        }

        fixed (double* factors = lower, derivative = result)
        {
            Cholesky.Backpropagate(new(factors, n, n), new(derivative, n, n));
        }
    }

    /// <summary>Adds v v' / 2 to the matrix.</summary>
    public static void AddHalfOuter(ReadOnlySpan<double> v, Span<double> matrix)
    {
        for (int n = v.Length, i = 0; i < n; i++)
        {
            Dense.AddScaled(0.5 * v[i], v, matrix[(i * n)..]);
        }
    }
}
