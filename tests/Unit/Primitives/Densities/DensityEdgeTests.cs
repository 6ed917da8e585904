namespace Mcmc.Tests.Primitives;

public class DensityEdgeTests
{
    private const double Infinity = double.PositiveInfinity;

    [Theory]
    [InlineData("Gamma", -1.0, 2.0, 1.0), InlineData("Gamma", -1.0, 1.0, 1.0), InlineData("Gamma", 0.0, 2.0, 1.0), InlineData("Gamma", Infinity, 2.0, 1.0)]
    [InlineData("LogNormal", 0.0, 0.0, 1.0), InlineData("InverseGamma", 0.0, 2.0, 1.0), InlineData("Exponential", -1e-300, 1.0)]
    [InlineData("Weibull", -1.0, 1.0, 1.0), InlineData("Beta", 1.01, 1.0, 1.0), InlineData("Uniform", 2.01, 0.0, 2.0)]
    [InlineData("Normal", Infinity, 0.0, 1.0), InlineData("StudentT", -Infinity, 3.0, 0.0, 1.0)]
    [InlineData("Poisson", -1.0, 2.0), InlineData("Poisson", 1.5, 2.0), InlineData("Poisson", 1.0, 0.0), InlineData("PoissonLog", -1.0, 0.0)]
    [InlineData("Bernoulli", 0.5, 0.5), InlineData("Bernoulli", 0.0, 1.0), InlineData("BernoulliLogit", 2.0, 0.0)]
    [InlineData("Binomial", 6.0, 5.0, 0.5), InlineData("BinomialLogit", -1.0, 5.0, 0.0), InlineData("NegativeBinomial", -1.0, 5.0, 0.5)]
    public void Outside_the_support_is_minus_infinity(string name, params double[] point) => AssertAloneAndInSpans(-Infinity, name, point);

    [Theory]
    [InlineData("Normal", 0.0, 0.0, 0.0), InlineData("Normal", 0.0, 0.0, Infinity), InlineData("Normal", 0.0, Infinity, 1.0)]
    [InlineData("Gamma", 1.0, 0.0, 1.0), InlineData("Gamma", 1.0, 2.0, Infinity), InlineData("Beta", 0.5, 0.0, 1.0)]
    [InlineData("Uniform", 1.0, 1.0, 1.0), InlineData("PoissonLog", 2.0, Infinity), InlineData("NegativeBinomial", 0.0, 1.0, 0.0)]
    public void A_parameter_that_has_overflowed_or_underflowed_gives_minus_infinity(string name, params double[] point) =>
        AssertAloneAndInSpans(-Infinity, name, point);

    [Theory]
    [InlineData("Poisson", 0.0, 0.0), InlineData("PoissonLog", 0.0, -Infinity), InlineData("BernoulliLogit", 1.0, Infinity), InlineData("Bernoulli", 0.0, 0.0)]
    [InlineData("Binomial", 5.0, 5.0, 1.0), InlineData("Binomial", 0.0, 5.0, 0.0), InlineData("BinomialLogit", 5.0, 5.0, Infinity)]
    [InlineData("NegativeBinomial", 0.0, 2.0, 1.0)]
    public void A_certain_outcome_has_log_probability_zero(string name, params double[] point) => AssertAloneAndInSpans(0, name, point);

    [Fact]
    public void A_pole_is_infinite() => AssertAloneAndInSpans(Infinity, "Gamma", [0, 0.5, 1]);

    [Theory, MemberData(nameof(ElementwiseDensityTests.Names), MemberType = typeof(ElementwiseDensityTests))]
    public void NaN_and_negative_parameters_are_refused_by_name_and_index(string name)
    {
        Family family = Families.All[name];
        for (int k = 1; k < family.Arguments.Length; k++)
        {
            ArgumentRange argument = family.Arguments[k];
            foreach (double bad in argument.Lower > 0 ? [double.NaN, -20, -20.5] : new[] { double.NaN })
            {
                double[][] columns = family.Draw(9, new Rng(1));
                columns[k][2] = bad;
                var refusal = Assert.Throws<ArgumentOutOfRangeException>(argument.Name, () => family.Value(Family.Mixed(columns, 0b1111, 9)));
                Assert.StartsWith($"{argument.Name}[2] must be", refusal.Message, StringComparison.Ordinal);

                columns[k][0] = bad;
                Assert.Throws<ArgumentOutOfRangeException>(argument.Name, () => family.Value(Family.Mixed(columns, 0, 1)));
                Assert.Throws<ArgumentOutOfRangeException>(argument.Name, () => family.Value(Family.Mixed(columns, 0b1, 0)));
                Assert.Throws<ArgumentOutOfRangeException>(argument.Name, () => family.Gradient(Family.Mixed(columns, 0b1, 9), default));
            }
        }
    }

    [Fact]
    public void Mismatched_and_overlapping_spans_are_refused_by_name()
    {
        double[] three = [1, 2, 3], two = [1, 2];
        Assert.Throws<ArgumentException>("mean", () => LogDensities.Normal(three, two, 1));
        Assert.Throws<ArgumentException>("sd", () => LogDensities.Normal(0, three, two));
        Assert.Throws<ArgumentException>("dx", () => LogDensities.Normal(three, 0, 1, dx: two));
        Assert.Throws<ArgumentException>("dSd", () => LogDensities.Normal(three, 0, 1, dSd: new double[3]));
        Assert.Throws<ArgumentException>("dx", () => LogDensities.Normal(three, 0, 1, dx: three));
    }

    [Fact]
    public void Far_tails_keep_their_values()
    {
        Assert.Equal(-1840.871739, LogDensities.StudentT(1e200, 3, 0, 1), 1e-6);
        Assert.Equal(2.63368e-57, Math.Exp(LogDensities.Gamma(97, 120, 4)), 1e-62);
        Assert.Equal(-804.608442, Special.NormalLogCdf(-40), 1e-6);
    }

    [Theory]
    [InlineData(0.5, 5), InlineData(0.2, 20)]
    public void The_negative_binomial_counts_failures(double probability, double mean) =>
        Assert.Equal(mean, Enumerable.Range(0, 400).Sum(k => k * Math.Exp(LogDensities.NegativeBinomial(k, 5, probability))), 1e-10);

    [Fact]
    public void The_sum_of_squares_matches_the_general_loop_at_every_length_and_width()
    {
        double[] x = Numeric.Uniform(70, -3, 3, new Rng(1)), means = Numeric.Uniform(70, -3, 3, new Rng(2));
        foreach (LaneWidth width in Numeric.Widths)
        {
            for (int length = 1; length <= x.Length; length++)
            {
                Span<double> points = Numeric.Shifted(x.AsSpan(0, length), 1), each = Numeric.Shifted(means.AsSpan(0, length), 2);
                Assert.True(NormalSquares.TrySum(points, 0.3, 1.7, out double shared, width));
                Assert.True(NormalSquares.TrySum(points, each, 1.7, out double varying, width));
                Numeric.AssertClose(CheckedDensity.Value(default(NormalDensity), points, 0.3, 1.7), shared, 1e-14);
                Numeric.AssertClose(CheckedDensity.Value(default(NormalDensity), points, each, 1.7), varying, 1e-14);
            }
        }
    }

    private static void AssertAloneAndInSpans(double expected, string name, double[] point)
    {
        Family family = Families.All[name];
        double[][] columns = [.. point.Select(value => Enumerable.Repeat(value, 8).ToArray())];
        Assert.All([0, 0b1, 0b1111], spans => Assert.Equal(expected, family.Value(Family.Mixed(columns, spans, 8))));
    }
}
