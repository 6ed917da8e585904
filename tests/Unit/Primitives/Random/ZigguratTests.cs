using static Mcmc.Tests.Primitives.GoodnessOfFit;

namespace Mcmc.Tests.Primitives;

public class ZigguratTests
{
    private const int Blocks = 1200, BlockLength = 10_000;

    [Fact]
    public void Every_layer_has_the_same_area_up_to_the_mode()
    {
        // The areas that Marsaglia and Tsang (2000) give.
        Check(Ziggurat.Normal, 1L << 52, 4.92867323399e-3);
        Check(Ziggurat.Exponential, 1L << 53, 3.9496598225815572e-3);

        static void Check(Ziggurat.Layer[] table, long steps, double area) =>
            Assert.All(table, layer => Assert.Equal(area, layer.Step * steps * (layer.Top - layer.Bottom), 1e-13));
    }

    [Fact]
    public void Normal_draws_fit_in_the_body_and_in_both_tails()
    {
        double[] draws = CheckHistogram(new Rng(1).FillNormal, NormalCdf, -8, 8, x => Math.Abs(x) > Ziggurat.NormalTail);
        double tail = NormalCdf(-Ziggurat.NormalTail);
        CheckTail(draws, 2 * tail, x => (x < 0 ? NormalCdf(x) : 2 * tail - NormalCdf(-x)) / (2 * tail));
    }

    [Fact]
    public void Exponential_draws_fit_in_the_body_and_in_the_tail()
    {
        double[] draws = CheckHistogram(new Rng(2).FillExponential, x => 1 - Math.Exp(-x), 0, 32, x => x > Ziggurat.ExponentialTail);
        CheckTail(draws, Math.Exp(-Ziggurat.ExponentialTail), x => 1 - Math.Exp(Ziggurat.ExponentialTail - x));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(30_000)]
    public void Bulk_draws_equal_scalar_draws(int length)
    {
        Check(new Rng(3), new Rng(3));
        Check(Rng.From(new Random(3)), Rng.From(new Random(3)));

        void Check(Rng bulk, Rng scalar)
        {
            double[] filled = new double[3 * length];
            bulk.FillNormal(filled.AsSpan(0, length));
            bulk.FillExponential(filled.AsSpan(length, length));
            bulk.FillUniform(filled.AsSpan(2 * length));
            Vec<double> expected = Vec.Init(3 * length, i => i < length ? scalar.Normal() : i < 2 * length ? scalar.Exponential() : scalar.Uniform());
            Assert.True(expected.Span.SequenceEqual(filled));
            Assert.Equal(scalar.NextBits(), bulk.NextBits());
        }
    }

    /// <summary>Returns the draws that lie in the tail.</summary>
    private static double[] CheckHistogram(Action<Span<double>> fill, Func<double, double> cdf, double lower, double upper, Func<double, bool> inTail)
    {
        double[] counts = new double[800], block = new double[BlockLength];
        double width = (upper - lower) / counts.Length;
        List<double> tail = [];
        for (int b = 0; b < Blocks; b++)
        {
            fill(block);
            foreach (double x in block)
            {
                counts[(int)((x - lower) / width)]++;
                if (inTail(x))
                {
                    tail.Add(x);
                }
            }
        }

        AssertCounts(counts, k => cdf(lower + (k + 1) * width) - cdf(lower + k * width));
        return [.. tail];
    }

    private static void CheckTail(double[] draws, double probability, Func<double, double> cdf)
    {
        double expected = probability * Blocks * BlockLength;
        MonteCarlo.AssertClose(expected, draws.Length, Math.Sqrt(expected), "draws in the tail");
        int next = 0;
        AssertContinuous(() => draws[next++], cdf, draws.Length);
    }
}
