using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Mcmc.Tests.Primitives;

/// <summary>Against MathNet, at sizes around a tile, a leaf and a panel.</summary>
public class DenseAlgebraTests
{
    /// <summary>Draws could not be repeated if a sum depended on where the collector has put its array.</summary>
    [Fact]
    public void Sums_have_the_same_bits_at_every_alignment()
    {
        var rng = new Rng(1);
        double[] first = new double[420], second = new double[420];
        for (int length = 1; length <= 404; length += length < 70 ? 1 : 37)
        {
            double[] a = [.. Vec.Init(length, _ => rng.Normal())], b = [.. Vec.Init(length, _ => rng.Normal())];
            (double, double, double) expected = (TensorPrimitives.Dot<double>(a, b), TensorPrimitives.Sum<double>(a), Dense.Dot(a, b));
            Assert.Equal(expected.Item1, expected.Item3, 1e-12);
            for (int offsets = 0; offsets < 64; offsets++)
            {
                Span<double> x = first.AsSpan(offsets / 8, length), y = second.AsSpan(offsets % 8, length);
                a.CopyTo(x);
                b.CopyTo(y);
                Assert.Equal(expected, (TensorPrimitives.Dot<double>(x, y), TensorPrimitives.Sum<double>(x), Dense.Dot(x, y)));
            }
        }
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(5, 3, 7)]
    [InlineData(6, 1, 16)]
    [InlineData(13, 200, 17)]
    [InlineData(103, 9, 33)]
    [InlineData(7, 2, 1030)]
    public void Products_of_any_shape(int rows, int inner, int columns)
    {
        (Mat a, Mat b) = (Random(rows, inner), Random(inner, columns));
        AssertNear(Of(a) * Of(b), Products.Multiply(a, b));
        AssertNear(Of(a) * Of(a).Transpose(), Products.OfRows(a));
        AssertNear(Of(a).Transpose() * Of(a), Products.OfColumns(a));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(24)]
    [InlineData(25)]
    [InlineData(49)]
    [InlineData(203)]
    public void Factors_solves_and_inverses(int n)
    {
        Matrix<double> root = Of(Random(n, n)), matrix = root * root.Transpose() / n + Matrix<double>.Build.DenseIdentity(n);
        Matrix<double> expected = matrix.Cholesky().Factor;
        double[] lower = Cholesky.Factor(new(n, n, matrix.ToRowMajorArray()), "matrix"), inverse = new double[n * n];
        AssertNear(expected, lower);
        PositiveDefinite.ScaledInverse(lower, n, 3, inverse);
        AssertNear(3 * matrix.Inverse(), inverse);
        Assert.Equal(matrix.Cholesky().DeterminantLn, Lu.LogDeterminant(new(n, n, matrix.ToRowMajorArray())), 1e-9);

        // What lies above the diagonal must not be read.
        Mat holed = Mat.Init(n, n, (i, j) => j > i ? double.NaN : expected[i, j]), b = Random(n, 35);
        AssertNear(expected.Solve(Of(b)), TriangularSolve.Lower.Of(holed, b).Values.ToArray());
        AssertNear(expected.Transpose().Solve(Of(b)), TriangularSolve.Transposed.Of(holed, b).Values.ToArray());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(23)]
    [InlineData(24)]
    [InlineData(59)]
    public void A_bad_pivot_is_found_wherever_it_lies(int place) => Assert.All([-1, 0, double.NaN, double.PositiveInfinity], pivot =>
        Assert.False(Cholesky.TryFactor(Mat.Init(60, 60, (i, j) => i != j ? 0 : i == place ? pivot : 1).Span, 60, new double[3600])));

    private static Mat Random(int rows, int columns)
    {
        var rng = new Rng(rows, columns);
        return Mat.Init(rows, columns, (_, _) => rng.Normal());
    }

    private static Matrix<double> Of(Mat matrix) => Matrix<double>.Build.DenseOfRowMajor(matrix.Rows, matrix.Columns, matrix.Span.ToArray());

    private static void AssertNear(Matrix<double> expected, double[] actual) =>
        Assert.InRange(TensorPrimitives.Distance<double>(expected.ToRowMajorArray(), actual), 0, 1e-13 * expected.FrobeniusNorm());
}
