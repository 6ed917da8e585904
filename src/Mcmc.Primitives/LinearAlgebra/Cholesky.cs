namespace Mcmc;

/// <summary>
/// The factor L of A = L L' and its solves, on row-major n x n spans. MathNet's version allocates on every call
/// and signals an indefinite matrix by an exception, and a sampler's inner loop can afford neither.
/// </summary>
internal static unsafe partial class Cholesky
{
    private const double SymmetryTolerance = 1e-8;

    /// <summary>The factor of a user's matrix, which is refused by name unless it is symmetric and positive definite.</summary>
    public static double[] Factor(Mat matrix, string name)
    {
        int n = matrix.Rows;
        if (n == 0 || matrix.Columns != n)
        {
            throw new ArgumentException(Text.Invariant($"{name} must be square and not empty, but is {n} x {matrix.Columns}."), name);
        }

        if (!IsSymmetric(matrix.Span, n))
        {
            throw new ArgumentException($"{name} must be symmetric and positive definite, but is not symmetric: {matrix}.", name);
        }

        double[] lower = new double[n * n];
        return TryFactor(matrix.Span, n, lower)
            ? lower
            : throw new ArgumentException($"{name} must be positive definite, but is not: {matrix}.", name);
    }

    public static bool IsSymmetric(ReadOnlySpan<double> matrix, int n)
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double scale = Math.Sqrt(Math.Abs(matrix[i * n + i])) * Math.Sqrt(Math.Abs(matrix[j * n + j]));
                if (!(Math.Abs(matrix[i * n + j] - matrix[j * n + i]) <= SymmetryTolerance * scale))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Reads the lower triangle only. <paramref name="lower"/> may be the same span as the matrix.</summary>
    public static bool TryFactor(ReadOnlySpan<double> matrix, int n, Span<double> lower)
    {
        matrix[..(n * n)].CopyTo(lower);
        for (int i = 0; i < n; i++)
        {
            lower.Slice(i * n + i + 1, n - i - 1).Clear();
        }

        fixed (double* origin = lower)
        {
            return TryFactor(new MatrixView(origin, n, n));
        }
    }

    /// <summary>log det A.</summary>
    public static double LogDeterminant(ReadOnlySpan<double> lower, int n)
    {
        double sum = 0;
        for (int i = 0; i < n; i++)
        {
            sum += Math.Log(lower[i * n + i]);
        }

        return 2 * sum;
    }

    /// <summary>Replaces x by L x.</summary>
    public static void Multiply(ReadOnlySpan<double> lower, Span<double> x)
    {
        for (int n = x.Length, i = n - 1; i >= 0; i--)
        {
            x[i] = Dense.Dot(lower.Slice(i * n, i + 1), x[..(i + 1)]);
        }
    }

    /// <summary>Replaces x by inv(L) x.</summary>
    public static void Solve(ReadOnlySpan<double> lower, Span<double> x)
    {
        for (int n = x.Length, i = 0; i < n; i++)
        {
            x[i] = (x[i] - Dense.Dot(lower.Slice(i * n, i), x[..i])) / lower[i * n + i];
        }
    }

    /// <summary>Replaces x by inv(L') x.</summary>
    public static void SolveTransposed(ReadOnlySpan<double> lower, Span<double> x)
    {
        for (int n = x.Length, i = n - 1; i >= 0; i--)
        {
            Dense.AddScaled(-(x[i] /= lower[i * n + i]), lower.Slice(i * n, i), x);
        }
    }
}
