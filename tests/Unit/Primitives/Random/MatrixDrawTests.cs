using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static Mcmc.Tests.Primitives.GoodnessOfFit;

namespace Mcmc.Tests.Primitives;

public class MatrixDrawTests
{
    private static readonly Mat Scale = new double[,] { { 4, 1.2, -1 }, { 1.2, 1, 0.1 }, { -1, 0.1, 2 } };
    private static readonly double[][] Directions = [[1, 0, 0], [0, 0, 1], [1, -2, 0.5], [1, 1, 1]];
    private readonly Rng _rng = new(13);

    [Fact]
    public void Projections_of_a_multivariate_normal_are_normal()
    {
        double[] mean = [1, -2, 3];
        Assert.All(Directions, a => AssertContinuous(
            () => _rng.MultivariateNormal(mean, Scale).Select((x, i) => a[i] * (x - mean[i])).Sum(),
            x => NormalCdf(x / Math.Sqrt(Form(Scale, a))),
            10_000));
    }

    [Theory]
    [InlineData(2.3)]
    [InlineData(15)]
    public void Quadratic_forms_of_a_Wishart_are_chi_squared(double degrees) => Assert.All(Directions, a => AssertContinuous(
        () => Form(_rng.Wishart(degrees, Scale), a) / Form(Scale, a), x => SpecialFunctions.GammaLowerRegularized(degrees / 2, x / 2), 10_000));

    [Theory]
    [InlineData(3)]
    [InlineData(15)]
    public void Quadratic_forms_of_an_inverse_Wishart_are_inverse_chi_squared(double degrees) => Assert.All(Directions, a => AssertContinuous(
        () => Form(Scale, a) / Form(_rng.InverseWishart(degrees, Scale), a), x => SpecialFunctions.GammaLowerRegularized((degrees - 2) / 2, x / 2), 10_000));

    [Fact]
    public void Wishart_of_size_10_has_mean_degrees_times_scale_and_is_exactly_symmetric()
    {
        Mat scale = Mat.Init(10, 10, (i, j) => Math.Pow(0.6, Math.Abs(i - j)) * (i + 1) * (j + 1));
        Vec<Mat> draws = Vec.Init(2000, _ => _rng.Wishart(15, scale));
        Assert.True(Matrix<double>.Build.DenseOfArray(draws[0].ToArray()).IsSymmetric());
        for (int k = 0; k < 100; k++)
        {
            MonteCarlo.AssertMean(15 * scale.Span[k], draws.Select(draw => draw.Span[k]), comparisons: 100);
        }
    }

    private static double Form(Mat matrix, double[] a) => Enumerable.Range(0, 9).Sum(k => a[k / 3] * matrix.Span[k] * a[k % 3]);
}
