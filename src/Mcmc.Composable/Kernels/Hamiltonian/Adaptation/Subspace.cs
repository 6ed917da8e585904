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

    /// <summary>Gram-Schmidt, twice over to undo rounding. Rows that add no direction are dropped.</summary>
    private static double[][] Orthonormalise(double[][] rows)
    {
        int count = 0;
        foreach (double[] row in rows)
        {
            double before = Padded.Dot(row, row);
            for (int k = 0; k < 2 * count; k++)
            {
                Padded.AddScaled(-Padded.Dot(rows[k % count], row), rows[k % count], row);
            }

            double after = Padded.Dot(row, row);
            if (after > 1e-24 * before && double.IsNormal(after))
            {
                Padded.Scale(1 / Math.Sqrt(after), row);
                rows[count++] = row;
            }
        }

        return rows[..count];
    }
}
