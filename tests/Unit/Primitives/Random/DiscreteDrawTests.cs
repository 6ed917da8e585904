using MathNet.Numerics.Distributions;
using static Mcmc.Tests.Primitives.GoodnessOfFit;

namespace Mcmc.Tests.Primitives;

public class DiscreteDrawTests
{
    private readonly Rng _rng = new(12);

    [Theory]
    [InlineData(0.01)]
    [InlineData(3)]
    [InlineData(9.999)]
    [InlineData(10)]
    [InlineData(17.3)]
    [InlineData(1000)]
    [InlineData(2e9)]
    public void Poisson_fits(double mean) =>
        AssertFits(() => _rng.Poisson(mean), k => Math.Exp(Poisson.PMFLn(mean, k)), mean, mean, int.MaxValue);

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(19, 0.5)]
    [InlineData(20, 0.5)]
    [InlineData(50, 0.9)]
    [InlineData(100, 0.85)]
    [InlineData(10_000, 0.001)]
    [InlineData(5000, 0.37)]
    [InlineData(2_000_000_000, 2e-9)]
    [InlineData(2_000_000_000, 0.4)]
    public void Binomial_fits(int trials, double p) =>
        AssertFits(() => _rng.Binomial(trials, p), k => Math.Exp(Binomial.PMFLn(p, trials, k)), trials * p, trials * p * (1 - p), trials);

    /// <summary>A hat that is slightly too low gives a bias that no affordable sample would show.</summary>
    [Fact]
    public void Masses_lie_between_the_squeeze_and_the_hat()
    {
        for (double mean = 10; mean < 1e5; mean *= mean < 40 ? 1.03 : 2)
        {
            Check(Rng.PoissonHat(mean), k => Poisson.PMFLn(mean, k));
            foreach (double p in new[] { 0.5, 0.2, 0.01 })
            {
                int trials = (int)Math.Ceiling(mean / p);
                double atMode = Binomial.PMFLn(p, trials, (int)((trials + 1) * p));
                Check(Rng.BinomialHat(trials, p), k => Binomial.PMFLn(p, trials, k) - atMode);
            }
        }

        static void Check(CountHat hat, Func<int, double> logMass)
        {
            for (double u = -0.4995; u < 0.5; u += 0.001)
            {
                double share = hat.Count(u) < 0 ? 0 : Math.Exp(logMass((int)hat.Count(u))) / hat.Height(u);
                Assert.True(share <= 1 && (Math.Abs(u) > CountHat.SqueezeReach || share >= hat.Squeeze));
            }
        }
    }

    [Fact]
    public void Certain_counts_are_certain() => Assert.Equal(
        [0, 0, 0, 7, 0],
        [_rng.Poisson(0), _rng.Binomial(0, 0.5), _rng.Binomial(7, 0), _rng.Binomial(7, 1), _rng.Binomial(7, 1e-300)]);

    [Fact]
    public void Integers_are_uniform()
    {
        AssertDiscrete(() => _rng.Integer(7), _ => 1.0 / 7, 0, 6);
        AssertDiscrete(() => _rng.Integer(-3, 2), _ => 0.2, -3, 1);
        AssertDiscrete(() => _rng.Integer(int.MinValue, int.MaxValue) >> 28, _ => 1.0 / 16, -8, 7);

        // Without the redraw, this bound makes one residue twice as likely as the others.
        AssertDiscrete(() => (int)(_rng.Below(3UL << 62) % 3), _ => 1.0 / 3, 0, 2);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5e307)]
    [InlineData(double.Epsilon)]
    public void Categorical_follows_weights_of_any_size_and_never_picks_a_zero(double unit)
    {
        double[] shares = [0, 1, 0, 3, 2, 0], weights = [.. shares.Select(share => share * unit)];
        AssertDiscrete(() => _rng.Categorical(weights), k => shares[k] / 6, 0, 5, 20_000);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, -1e4)]
    [InlineData(5, 1e4)]
    [InlineData(200, -1e4)]
    public void CategoricalLog_follows_log_weights_at_any_level(int count, double level)
    {
        double[] weights = [.. Enumerable.Range(1, count).Select(k => k % 3.0)], logs = [.. weights.Select(w => level + Math.Log(w))];
        AssertDiscrete(() => _rng.CategoricalLog(logs), k => weights[k] / weights.Sum(), 0, count - 1, 20_000);
    }

    [Fact]
    public void CategoricalLog_of_two_copes_with_a_certain_outcome()
    {
        Assert.Equal(1, _rng.CategoricalLog([double.NegativeInfinity, 0]));
        Assert.Equal(0, _rng.CategoricalLog([0, double.NegativeInfinity]));
        Assert.Equal(1, _rng.CategoricalLog([-1e308, 1e308]));
    }

    [Fact]
    public void Discrete_draws_are_choices_that_use_no_bits()
    {
        var source = new LastBranch();
        var rng = new Rng(source);
        Check(4, rng.Integer(5), [0.2, 0.2, 0.2, 0.2, 0.2]);
        Check(-2, rng.Integer(-3, -1), [0.5, 0.5]);
        Check(2, rng.Categorical([1, 0, 3]), [0.25, 0, 0.75]);
        Check(1, rng.CategoricalLog([-900, -900 + Math.Log(3)]), [0.25, 0.75]);
        Check(2, rng.Binomial(2, 0.9), [0.01, 0.18, 0.81]);
        Check(200, rng.Binomial(200, 0.3), [.. Enumerable.Range(0, 201).Select(k => Binomial.PMF(0.3, 200, k))]);
        Check(3, rng.AsRandom().Next(4), [0.25, 0.25, 0.25, 0.25]);
        Check(6, rng.AsRandom().Next(5, 7), [0.5, 0.5]);

        void Check(int expected, int drawn, double[] probabilities)
        {
            Assert.Equal(expected, drawn);
            Assert.Equal(probabilities, source.Offered, (a, b) => Math.Abs(a - b) < 1e-13);
        }
    }

    private static void AssertFits(Func<int> draw, Func<int, double> mass, double mean, double variance, int largest)
    {
        double reach = 7 * Math.Sqrt(variance) + 10;
        AssertDiscrete(draw, mass, (int)Math.Max(0, mean - reach), (int)Math.Min(largest, mean + reach));
    }

    private sealed class LastBranch : RandomSource
    {
        public double[] Offered { get; private set; } = [];

        public override bool MakesChoices => true;

        public override ulong NextBits() => throw new InvalidOperationException("A choice drew bits.");

        public override int Choose(ReadOnlySpan<double> weights)
        {
            double[] copy = weights.ToArray();
            Offered = [.. copy.Select(weight => weight / copy.Sum())];
            return copy.Length - 1;
        }

        public override int ChooseUniformly(int count) => Choose(Vec.Init(count, _ => 1.0));
    }
}
