using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Finds where a diagonal metric fits worst, as an orthonormal basis in padded rows.</summary>
/// <remarks>
/// In coordinates where a normal target has covariance C, a move minus the drop of its gradient has covariance in proportion to
/// C + inv(C) - 2 I. So its principal components are the too wide and the too narrow directions at once, and the directions
/// that fit add no noise at all.
/// </remarks>
internal static class Subspace
{
    public static double[][] Whole(int dimension)
    {
        double[][] basis = Padded.Zeros(dimension, dimension);
        for (int i = 0; i < dimension; i++)
        {
            basis[i][i] = 1;
        }

        return basis;
    }

    /// <summary>A first basis: some of the residuals themselves.</summary>
    public static double[][] Guess(double[][] moves, double[][] drops, int size)
    {
        double[][] basis = Padded.Zeros(size, moves[0].Length);
        for (int j = 0; j < moves.Length; j++)
        {
            Padded.AddScaled(1, moves[j], basis[j % size]);
            Padded.AddScaled(-1, drops[j], basis[j % size]);
        }

        return Orthonormalise(basis);
    }

    /// <summary>One round of subspace iteration.</summary>
    [MethodImpl(Padded.Hot)]
    public static double[][] Improve(double[][] moves, double[][] drops, double[][] basis)
    {
        double[][] next = Padded.Zeros(basis.Length, moves[0].Length);
        double[] residual = new double[moves[0].Length];
        for (int j = 0; j < moves.Length; j++)
        {
            Array.Copy(moves[j], residual, residual.Length);
            Padded.AddScaled(-1, drops[j], residual);
            for (int k = 0; k < basis.Length; k++)
            {
                Padded.AddScaled(Padded.Dot(basis[k], residual), residual, next[k]);
            }
        }

        return Orthonormalise(next);
    }

    /// <summary>
    /// The principal axes of a symmetric matrix that is known by its products, with the sizes of their eigenvalues, largest first.
    /// They are sought among its powers of a random vector (Lanczos), so the largest are the most accurate.
    /// </summary>
    public static (double[] Axis, double Size)[] PrincipalAxes(Func<double[], double[]> multiply, int dimension, int count, Rng rng)
    {
        double[][] basis = new double[count][], products = new double[count][];
        for (int k = 0; k < count; k++)
        {
            basis[k] = k == 0 ? Padded.Zeros(dimension) : Padded.Copy(products[k - 1]);
            while (!TryOrthonormalise(basis[k], basis, k))
            {
                basis[k] = Padded.Copy(Vec.Init(dimension, _ => rng.Normal()));
            }

            products[k] = multiply(basis[k]);
        }

        double[] squares = Jacobi.Diagonalise(products);
        return [.. products.Zip(squares, (axis, square) => (axis, Size: Math.Sqrt(square))).OrderByDescending(each => each.Size)];
    }

    /// <summary>Gram-Schmidt against the first rows, twice over to undo rounding. False if the row adds no direction.</summary>
    private static bool TryOrthonormalise(double[] row, double[][] rows, int count)
    {
        double before = Padded.Dot(row, row);
        for (int k = 0; k < 2 * count; k++)
        {
            Padded.AddScaled(-Padded.Dot(rows[k % count], row), rows[k % count], row);
        }

        double after = Padded.Dot(row, row);
        Padded.Scale(1 / Math.Sqrt(after), row);
        return after > 1e-24 * before && double.IsNormal(after);
    }

    private static double[][] Orthonormalise(double[][] rows)
    {
        int count = 0;
        foreach (double[] row in rows)
        {
            if (TryOrthonormalise(row, rows, count))
            {
                rows[count++] = row;
            }
        }

        return rows[..count];
    }
}
