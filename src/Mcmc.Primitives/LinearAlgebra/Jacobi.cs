using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>
/// The one-sided Jacobi method (Hestenes 1958). It works on a factor, so small eigenvalues stay accurate and positive,
/// and a cold process need not load and compile a linear algebra library for a 10 x 10 matrix.
/// </summary>
internal static class Jacobi
{
    private const int MostSweeps = 40;
    private const double SquaredCosineTolerance = 1e-28;

    /// <summary>Replaces the padded rows of B by the unit eigenvectors of B'B, and returns their eigenvalues.</summary>
    [MethodImpl(Padded.Hot)]
    public static double[] Diagonalise(double[][] rows)
    {
        double[] squares = new double[rows.Length];
        bool rotated = true;
        for (int sweep = 0; ; sweep++)
        {
            for (int i = 0; i < rows.Length; i++)
            {
                squares[i] = Padded.Dot(rows[i], rows[i]);
            }

            if (!rotated || sweep == MostSweeps)
            {
                break;
            }

            // Pairs whose indices have the same sum are disjoint, so the processor overlaps their rotations.
            rotated = false;
            for (int sum = 1; sum <= 2 * rows.Length - 3; sum++)
            {
                for (int i = Math.Max(0, sum - rows.Length + 1); 2 * i < sum; i++)
                {
                    rotated |= Rotate(rows[i], rows[sum - i], ref squares[i], ref squares[sum - i]);
                }
            }
        }

        for (int i = 0; i < rows.Length; i++)
        {
            Padded.Scale(squares[i] > 0 ? 1 / Math.Sqrt(squares[i]) : 0, rows[i]);
        }

        return squares;
    }

    [MethodImpl(Padded.Inline)]
    private static bool Rotate(double[] a, double[] b, ref double aa, ref double bb)
    {
        double ab = Padded.Dot(a, b);
        if (!(ab * ab > SquaredCosineTolerance * Math.Abs(aa * bb)))
        {
            return false;
        }

        double gap = (bb - aa) / 2;
        double tangent = ab / (gap + Math.CopySign(Math.Sqrt(gap * gap + ab * ab), gap));
        var cosine = Vector256.Create(1 / Math.Sqrt(1 + tangent * tangent));
        Vector256<double> sine = cosine * tangent;
        for (nint i = 0; i < a.Length; i += Padded.Block)
        {
            Vector256<double> x = a.At(i), y = b.At(i);
            a.At(i) = cosine * x - sine * y;
            b.At(i) = sine * x + cosine * y;
        }

        aa -= tangent * ab;
        bb += tangent * ab;
        return true;
    }
}
