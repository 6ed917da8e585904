using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Gaussian elimination with partial pivoting, in place on a row-major n x n span. MathNet's version allocates on every call.</summary>
internal static class Lu
{
    /// <summary>log |det|, as a sum of logs, since the determinant itself may overflow.</summary>
    public static double LogDeterminant(Mat square)
    {
        double[] factors = square.Span.ToArray();
        Factor(factors, new int[square.Rows]);
        return Enumerable.Range(0, square.Rows).Sum(i => Math.Log(Math.Abs(factors[i * square.Rows + i])));
    }

    /// <summary>Replaces x by inv(A) x, from what <see cref="Factor"/> has left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ReadOnlySpan<double> factors, ReadOnlySpan<int> exchanges, Span<double> x)
    {
        int n = x.Length;
        for (int i = 0; i < n; i++)
        {
            (x[i], x[exchanges[i]]) = (x[exchanges[i]], x[i]);
            x[i] -= Dense.Dot(factors.Slice(i * n, i), x);
        }

        for (int i = n - 1; i >= 0; i--)
        {
            x[i] = (x[i] - Dense.Dot(factors.Slice(i * n + i + 1, n - i - 1), x[(i + 1)..])) / factors[i * n + i];
        }
    }

    /// <summary>Leaves U, and below its diagonal L, whose own diagonal is ones. Step k exchanged row k with row exchanges[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(Span<double> matrix, Span<int> exchanges)
    {
        for (int n = exchanges.Length, k = 0; k < n; k++)
        {
            int largest = k;
            for (int i = k + 1; i < n; i++)
            {
                largest = Math.Abs(matrix[i * n + k]) > Math.Abs(matrix[largest * n + k]) ? i : largest;
            }

            exchanges[k] = largest;
            for (int j = 0; j < n && largest != k; j++)
            {
                (matrix[k * n + j], matrix[largest * n + j]) = (matrix[largest * n + j], matrix[k * n + j]);
            }

            for (int i = k + 1; i < n; i++)
            {
                if (matrix[i * n + k] != 0)
                {
                    double multiple = matrix[i * n + k] /= matrix[k * n + k];
                    Dense.AddScaled(-multiple, matrix.Slice(k * n + k + 1, n - k - 1), matrix[(i * n + k + 1)..]);
                }
            }
        }
    }
}
