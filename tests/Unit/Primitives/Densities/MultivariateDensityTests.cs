using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Mcmc.Tests.Primitives;

public class MultivariateDensityTests
{
    private const double Impossible = double.NegativeInfinity;

    private static readonly Mat Scale = new double[,] { { 2, 0.3, -0.5 }, { 0.3, 1, 0.2 }, { -0.5, 0.2, 1.5 } };
    private static readonly Mat Point = new double[,] { { 4, -1, 0.6 }, { -1, 3, 0.9 }, { 0.6, 0.9, 5 } };
    private static readonly Mat Indefinite = new double[,] { { 1, 2, 0 }, { 2, 1, 0 }, { 0, 0, 1 } };

    [Fact]
    public void The_multivariate_normal_matches_the_formula_and_differences()
    {
        double[] x = [0.5, -1, 2], mean = [1, 0.2, -0.3], dx = new double[3], dMean = new double[3], dCovariance = new double[9];
        Vector<double> deviation = Vector<double>.Build.Dense(3, i => x[i] - mean[i]);
        double expected = -0.5 * (deviation * Dense(Scale).Inverse() * deviation + Math.Log((2 * Math.PI * Dense(Scale)).Determinant()));

        Numeric.AssertClose(expected, LogDensities.MultivariateNormal(x, mean, Scale, dx, dMean, dCovariance), 1e-13);
        Numeric.AssertGradient(point => LogDensities.MultivariateNormal(point, mean, Scale), x, dx);
        Numeric.AssertGradient(point => LogDensities.MultivariateNormal(x, point, Scale), mean, dMean);
        AssertMatrixGradient(covariance => LogDensities.MultivariateNormal(x, mean, covariance), Scale, dCovariance);
    }

    [Fact]
    public void The_rows_of_a_matrix_are_points()
    {
        double[] x = Numeric.Uniform(12, -2, 2, new Rng(1)), mean = [1, 0.2, -0.3], dx = new double[12], dMean = new double[3], dCovariance = new double[9];
        var rows = new Mat(4, 3, x);
        double expected = x.Chunk(3).Sum(row => LogDensities.MultivariateNormal(row, mean, Scale));

        Numeric.AssertClose(expected, LogDensities.MultivariateNormal(rows, mean, Scale, dx, dMean, dCovariance), 1e-13);
        Numeric.AssertGradient(point => LogDensities.MultivariateNormal(new Mat(4, 3, point), mean, Scale), x, dx);
        Numeric.AssertGradient(point => LogDensities.MultivariateNormal(rows, point, Scale), mean, dMean);
        AssertMatrixGradient(covariance => LogDensities.MultivariateNormal(rows, mean, covariance), Scale, dCovariance);
    }

    [Fact]
    public void The_Wishart_matches_MathNet_and_differences()
    {
        double[] dx = new double[9], dDegrees = [0], dScale = new double[9];
        double expected = Math.Log(new Wishart(5.5, Dense(Scale)).Density(Dense(Point)));

        Numeric.AssertClose(expected, LogDensities.Wishart(Point, 5.5, Scale, dx, dDegrees, dScale), 1e-12);
        AssertMatrixGradient(x => LogDensities.Wishart(x, 5.5, Scale), Point, dx);
        Numeric.AssertDerivative(degrees => LogDensities.Wishart(Point, degrees, Scale), 5.5, dDegrees[0]);
        AssertMatrixGradient(scale => LogDensities.Wishart(Point, 5.5, scale), Scale, dScale);
    }

    [Fact]
    public void The_inverse_Wishart_is_the_Wishart_of_the_inverse_and_matches_differences()
    {
        double[] dx = new double[9], dDegrees = [0], dScale = new double[9];
        double logJacobian = -4 * Math.Log(Dense(Point).Determinant());
        double expected = Math.Log(new Wishart(5.5, Dense(Scale).Inverse()).Density(Dense(Point).Inverse())) + logJacobian;

        Numeric.AssertClose(expected, LogDensities.InverseWishart(Point, 5.5, Scale, dx, dDegrees, dScale), 1e-12);
        AssertMatrixGradient(x => LogDensities.InverseWishart(x, 5.5, Scale), Point, dx);
        Numeric.AssertDerivative(degrees => LogDensities.InverseWishart(Point, degrees, Scale), 5.5, dDegrees[0]);
        AssertMatrixGradient(scale => LogDensities.InverseWishart(Point, 5.5, scale), Scale, dScale);
    }

    [Fact]
    public void The_Dirichlet_matches_mpmath_and_differences()
    {
        double[] x = [0.1, 0.25, 0.05, 0.4, 0.2], concentrations = [0.5, 1, 2, 14, 3.3], dx = new double[5], dEach = new double[5], dShared = [0];

        // The values are mpmath's. MathNet's first is off by 2e-13.
        Numeric.AssertClose(0.1629364511806464, LogDensities.Dirichlet(x, concentrations, dx, dEach), 1e-13);
        Numeric.AssertClose(2.6597394812815963, LogDensities.Dirichlet(x, 0.7, dConcentrations: dShared), 1e-13);
        Numeric.AssertGradient(point => LogDensities.Dirichlet(x, point), concentrations, dEach);
        Numeric.AssertDerivative(shared => LogDensities.Dirichlet(x, shared), 0.7, dShared[0]);
        for (int i = 1; i < x.Length; i++)
        {
            // Only a move along the simplex has a density.
            Numeric.AssertDerivative(t => LogDensities.Dirichlet(Vec.Of<double>(x).With(0, x[0] - t).With(i, x[i] + t), concentrations), 0, dx[i] - dx[0]);
        }
    }

    [Fact]
    public void The_categorical_normalises_its_weights_and_matches_differences()
    {
        double[] x = [2, 0, 2, 1], weights = [1, 3, 4], logWeights = [.. weights.Select(w => Math.Log(w) - 1000)];
        double[] dWeights = new double[3], dLogWeights = new double[3];
        double expected = Math.Log(4.0 * 1 * 4 * 3 / Math.Pow(8, 4));

        Numeric.AssertClose(expected, LogDensities.Categorical(x, weights, dWeights), 1e-14);
        Numeric.AssertClose(expected, LogDensities.CategoricalLog(x, logWeights, dLogWeights), 1e-12);
        Numeric.AssertGradient(point => LogDensities.Categorical(x, point), weights, dWeights);
        Numeric.AssertGradient(point => LogDensities.CategoricalLog(x, point), logWeights, dLogWeights);
        Numeric.AssertClose(-Math.Log(2), LogDensities.Categorical(0, [1e308, 1e308]), 1e-13);
        Numeric.AssertClose(-Math.Log(2), LogDensities.CategoricalLog(0, [1e300, 1e300]), 1e-15);
    }

    [Fact]
    public void Outside_the_support_is_minus_infinity()
    {
        Assert.Equal(Impossible, LogDensities.Dirichlet([0.5, 0.6], 2));
        Assert.Equal(Impossible, LogDensities.Dirichlet([1.5, -0.5], 1));
        Assert.Equal(Impossible, LogDensities.Wishart(Indefinite, 5, Scale));
        Assert.Equal(Impossible, LogDensities.InverseWishart(Indefinite, 5, Scale));
        Assert.Equal(Impossible, LogDensities.MultivariateNormal([double.PositiveInfinity, 0, 0], [0, 0, 0], Scale));
        Assert.All([-1, 0.5, 1, 2, 1e30], x => Assert.Equal(Impossible, LogDensities.Categorical(x, [1, 0])));
        Assert.All([-1, 0.5, 1, 2, 1e30], x => Assert.Equal(Impossible, LogDensities.CategoricalLog(x, [0, Impossible])));
    }

    [Fact]
    public void Bad_parameters_are_refused_by_name()
    {
        Assert.Throws<ArgumentOutOfRangeException>("concentrations", () => LogDensities.Dirichlet([0.5, 0.5], Vec.Of(1, -1.5)));
        Assert.Throws<ArgumentException>("concentrations", () => LogDensities.Dirichlet([0.5, 0.5], new double[3]));
        Assert.Throws<ArgumentOutOfRangeException>("weights", () => LogDensities.Categorical(0, [1, -1]));
        Assert.Throws<ArgumentException>("weights", () => LogDensities.Categorical(0, []));
        Assert.Throws<ArgumentOutOfRangeException>("logWeights", () => LogDensities.CategoricalLog(0, [1, double.NaN]));
        Assert.Throws<ArgumentException>("covariance", () => LogDensities.MultivariateNormal([0, 0, 0], [0, 0, 0], Indefinite));
        Assert.Throws<ArgumentException>("mean", () => LogDensities.MultivariateNormal([0, 0, 0], [0, 0], Scale));
        Assert.Throws<ArgumentException>("x", () => LogDensities.Wishart(Mat.Identity(2), 5, Scale));
        Assert.Throws<ArgumentOutOfRangeException>("degrees", () => LogDensities.Wishart(Point, 1.5, Scale));
        Assert.Throws<ArgumentException>("scale", () => LogDensities.InverseWishart(Point, 5, Indefinite));
    }

    [Fact]
    public void Nothing_is_allocated()
    {
        double[] x = [0.2, 0.3, 0.5], vector = new double[3], matrix = new double[9];
        double All() => LogDensities.MultivariateNormal(x, x, Scale, vector, [], matrix) + LogDensities.Wishart(Point, 5, Scale, matrix)
            + LogDensities.Dirichlet(x, 2, vector) + LogDensities.Categorical(1, x, vector) + LogDensities.CategoricalLog(1, x, vector);

        All();
        long before = GC.GetAllocatedBytesForCurrentThread();
        All();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static Matrix<double> Dense(Mat matrix) => Matrix<double>.Build.DenseOfArray(matrix.ToArray());

    /// <summary>Moves the elements (i, j) and (j, i) together, each by half the step.</summary>
    private static void AssertMatrixGradient(Func<Mat, double> function, Mat at, double[] gradient) =>
        Numeric.AssertGradient(p => function(Mat.Init(3, 3, (i, j) => (p[3 * i + j] + p[3 * j + i]) / 2)), at.Span.ToArray(), gradient);
}
