namespace Mcmc.Tests.Primitives;

public class LogSumExpTests
{
    [Fact]
    public void It_matches_the_plain_formula_at_every_length_width_and_alignment()
    {
        double[] all = Numeric.Uniform(Numeric.LongestLength, -5, 5, new Rng(1));
        foreach (LaneWidth width in Numeric.Widths)
        {
            for (int length = 0; length <= all.Length; length++)
            {
                double[] x = all[..length], gradient = new double[length];
                double total = x.Sum(Math.Exp), result = LogSumExpLoop.Run(x, gradient, width);
                Numeric.AssertClose(Math.Log(total), result, 1e-14);
                Assert.All(x.Zip(gradient), pair => Numeric.AssertClose(Math.Exp(pair.First) / total, pair.Second, 1e-14));
                Assert.All(Enumerable.Range(0, 8), offset => Assert.Equal(result, LogSumExpLoop.Run(Numeric.Shifted(x, offset), [], width)));
            }
        }
    }

    [Fact]
    public void Tiny_weights_become_probabilities_in_place()
    {
        double[] x = [.. Enumerable.Repeat(-1000.0, 8)];
        Numeric.AssertClose(-1000 + Math.Log(8), Special.LogSumExp(x, x), 1e-15);
        Assert.All(x, probability => Assert.Equal(0.125, probability));
    }

    [Theory]
    [InlineData(1000, 1000, 1000.6931471805599)]
    [InlineData(3, double.NegativeInfinity, 3)]
    [InlineData(double.NegativeInfinity, double.NegativeInfinity, double.NegativeInfinity)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData(1, double.NaN, double.NaN)]
    public void Extremes_give_their_limits(double x, double y, double expected)
    {
        Numeric.AssertClose(expected, Special.LogAddExp(x, y), 1e-15);
        Numeric.AssertClose(expected, Special.LogSumExp([x, y, .. Enumerable.Repeat(double.NegativeInfinity, 9)]), 1e-15);
    }
}
