using MathNet.Numerics.Distributions;

namespace Mcmc.Tests.Primitives;

public class RegressionTests
{
    private const double Sd = 1.3;

    private static readonly int[] RowCounts =
        [.. Enumerable.Range(0, Numeric.LongestLength), DesignMatrix.StripRows - 1, DesignMatrix.StripRows, 2 * DesignMatrix.StripRows + 11];

    [Fact]
    public void The_logistic_matches_a_plain_loop_at_every_size_and_width() => AssertEverySize(
        default(LogisticResponse), outcomes: 2, (y, eta) => (Bernoulli.PMFLn(1 / (1 + Math.Exp(-eta)), (int)y), y - 1 / (1 + Math.Exp(-eta))));

    [Fact]
    public void The_Poisson_matches_a_plain_loop_at_every_size_and_width() =>
        AssertEverySize(default(PoissonResponse), outcomes: 9, (y, eta) => (Poisson.PMFLn(Math.Exp(eta), (int)y), y - Math.Exp(eta)));

    [Fact]
    public void The_linear_matches_a_plain_loop_at_every_size_and_width() =>
        AssertEverySize(new NormalResponse(Sd, false), outcomes: 9, (y, eta) => (Normal.PDFLn(eta, Sd, y), (y - eta) / (Sd * Sd)));

    [Fact]
    public void Public_gradients_match_differences_whatever_the_alignment_and_allocate_nothing()
    {
        var rng = new Rng(2);
        var design = new DesignMatrix(new Mat(900, 2, Numeric.Uniform(1800, -1, 1, rng)), intercept: true);
        double[] y = [.. Numeric.Uniform(900, 0, 2, rng).Select(Math.Floor)], beta = [0.2, -0.7, 1.1], dSd = [0];
        double[] linear = new double[3], logistic = new double[3], poisson = new double[3];
        double All(ReadOnlySpan<double> responses) => LogDensities.LinearRegression(responses, design, beta, Sd, linear, dSd)
            + LogDensities.LogisticRegression(responses, design, beta, logistic) + LogDensities.PoissonRegression(responses, design, beta, poisson);

        double first = All(y);
        Numeric.AssertGradient(point => LogDensities.LinearRegression(y, design, point, Sd), beta, linear);
        Numeric.AssertDerivative(sd => LogDensities.LinearRegression(y, design, beta, sd), Sd, dSd[0]);
        Numeric.AssertGradient(point => LogDensities.LogisticRegression(y, design, point), beta, logistic);
        Numeric.AssertGradient(point => LogDensities.PoissonRegression(y, design, point), beta, poisson);
        Assert.All(Enumerable.Range(0, 8), offset => Assert.Equal(first, All(Numeric.Shifted(y, offset))));

        long before = GC.GetAllocatedBytesForCurrentThread();
        All(y);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public void The_logistic_is_accurate_from_even_odds_to_far_beyond_overflow()
    {
        // At even odds, the product of a block's chances is as small as it can be.
        const int Rows = DesignMatrix.StripRows;
        var intercept = new DesignMatrix(new Mat(Rows, 0, []), intercept: true);
        double[] zeros = new double[Rows], gradient = [0];
        LogisticResponse response = default;
        foreach (double logit in (double[])[0, -1e300, -800, 800, 1e300, .. Numeric.Uniform(100, -45, 45, new Rng(3))])
        {
            foreach (LaneWidth width in Numeric.Widths)
            {
                double value = RegressionLoop.Run(ref response, zeros, intercept, [logit], gradient, width);
                Numeric.AssertClose(-Special.Log1pExp(logit), value / Rows, 5e-14, context: logit);
                Numeric.AssertClose(-Special.Sigmoid(logit), gradient[0] / Rows, 5e-14, context: logit);
            }
        }
    }

    [Theory]
    [InlineData(0.5, double.NegativeInfinity), InlineData(-1, double.NegativeInfinity), InlineData(1e-20, double.NegativeInfinity)]
    [InlineData(double.PositiveInfinity, double.NegativeInfinity), InlineData(double.NaN, double.NaN)]
    public void A_response_outside_the_support_is_found_wherever_it_is(double response, double expected)
    {
        var design = new DesignMatrix(Mat.Init(11, 1, (i, _) => i));
        for (int i = 0; i < 11; i++)
        {
            double[] y = new double[11];
            y[i] = response;
            Assert.Equal(expected, LogDensities.LogisticRegression(y, design, [0.1]));
            Assert.Equal(expected, LogDensities.PoissonRegression(y, design, [0.1]));
        }
    }

    [Fact]
    public void Bad_input_is_refused_by_name()
    {
        var design = new DesignMatrix(new double[,] { { 1, 2 }, { 3, 4 }, { 5, 6 } });
        double[] y = [0, 1, 0], beta = [1, 2];
        Assert.Throws<ArgumentException>("y", () => LogDensities.LogisticRegression(beta, design, beta));
        Assert.Throws<ArgumentException>("coefficients", () => LogDensities.LogisticRegression(y, design, y));
        Assert.Throws<ArgumentException>("dCoefficients", () => LogDensities.LogisticRegression(y, design, beta, new double[3]));
        Assert.Throws<ArgumentException>("dCoefficients", () => LogDensities.LogisticRegression(y, design, beta, beta));
        Assert.Throws<ArgumentOutOfRangeException>("coefficients", () => LogDensities.PoissonRegression(y, design, [1, double.NaN]));
        Assert.Throws<ArgumentOutOfRangeException>("sd", () => LogDensities.LinearRegression(y, design, beta, -1));
        var refusal = Assert.Throws<ArgumentOutOfRangeException>("predictors", () => new DesignMatrix(new double[,] { { 1, double.NaN } }, intercept: true));
        Assert.StartsWith("predictors[0, 1]", refusal.Message, StringComparison.Ordinal);
    }

    private static void AssertEverySize<TResponse>(TResponse response, int outcomes, Func<double, double, (double Value, double Slope)> oracle)
        where TResponse : struct, IResponse
    {
        var rng = new Rng(1);
        foreach (int rows in RowCounts)
        {
            // Over the row counts, this meets every number of columns up to two groups and a bit.
            int columns = (rows + 4) % 12;
            var x = new Mat(rows, columns, Numeric.Uniform(rows * columns, -1, 1, rng));
            double[] y = [.. Numeric.Uniform(rows, 0, outcomes, rng).Select(Math.Floor)], beta = Numeric.Uniform(columns, -1, 1, rng);
            (double Value, double Slope)[] points = [.. y.Select((value, i) => oracle(value, beta.Select((b, j) => b * x[i, j]).Sum()))];
            var design = new DesignMatrix(x);
            foreach (LaneWidth width in Numeric.Widths)
            {
                double[] gradient = [.. beta];
                Numeric.AssertClose(points.Sum(p => p.Value), RegressionLoop.Run(ref response, y, design, beta, gradient, width), 1e-12);
                Numeric.AssertClose(points.Sum(p => p.Value), RegressionLoop.Run(ref response, y, design, beta, [], width), 1e-12);
                Assert.All(gradient, (actual, j) => Numeric.AssertClose(points.Select((p, i) => p.Slope * x[i, j]).Sum(), actual, 1e-11));
            }
        }
    }
}
