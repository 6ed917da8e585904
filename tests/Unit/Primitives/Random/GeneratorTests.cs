using System.Reflection;
using static Mcmc.Tests.Primitives.GoodnessOfFit;

namespace Mcmc.Tests.Primitives;

public class GeneratorTests
{
    [Fact]
    public void The_bits_are_those_of_the_reference_xoshiro256_plus_plus()
    {
        // What Blackman and Vigna's C program gives from this state.
        var rng = new Rng(new RngState(1, 2, 3, 4));
        Assert.Equal(
            [
                41943041, 58720359, 3588806011781223, 3591011842654386, 9228616714210784205,
                9973669472204895162, 14011001112246962877, 12406186145184390807, 15849039046786891736, 10450023813501588000,
            ],
            Vec.Init(10, _ => rng.NextBits()).ToArray());
    }

    [Fact]
    public void Streams_and_seeds_are_distinct_repeatable_and_unrelated()
    {
        Assert.Equal(400, Vec.Init(400, k => new Rng(k / 20, k % 20).NextBits()).Distinct().Count());
        Assert.Equal(new Rng(5, 3).State, new Rng(5, 3).State);
        long next = 0;
        AssertDiscrete(() => 8 * new Rng(1, next++).Integer(8) + new Rng(1, next++).Integer(8), _ => 1.0 / 64, 0, 63);
        AssertDiscrete(() => 8 * new Rng(next++).Integer(8) + new Rng(next++).Integer(8), _ => 1.0 / 64, 0, 63);
    }

    [Fact]
    public void A_saved_state_goes_on_with_the_same_draws()
    {
        var rng = new Rng(1);
        ScalarDraws(rng);
        RngState saved = rng.State;
        double expected = ScalarDraws(rng);
        Assert.Equal(expected, ScalarDraws(new Rng(saved)));
        rng.Restore(saved);
        Assert.Equal(expected, ScalarDraws(rng));
        Assert.Throws<InvalidOperationException>(() => Rng.From(new Random(1)).State);
    }

    [Fact]
    public void Scalar_draws_allocate_nothing()
    {
        var rng = new Rng(1);
        ScalarDraws(rng);
        long before = GC.GetAllocatedBytesForCurrentThread();
        ScalarDraws(rng);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void AsRandom_overrides_every_virtual_and_serves_MathNet()
    {
        var rng = new Rng(2);
        Random random = rng.AsRandom();
        MethodInfo[] methods = random.GetType().GetMethods(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
        Assert.DoesNotContain(methods, method => method.IsVirtual && method.DeclaringType == typeof(Random));
        Assert.Same(rng, Rng.From(random));
        AssertContinuous(() => MathNet.Numerics.Distributions.Weibull.Sample(random, 2, 3), x => 1 - Math.Exp(-x * x / 9));
        AssertContinuous(() => random.NextSingle(), x => x);
        AssertContinuous(() => random.Next(), x => x / int.MaxValue);
        AssertContinuous(() => random.NextInt64(), x => x / long.MaxValue);
        AssertContinuous(() => random.NextInt64(long.MinValue, long.MaxValue), x => (x / long.MaxValue + 1) / 2);
        Assert.Equal((0, 4), (random.Next(0), random.Next(4, 4)));
        byte[] bytes = new byte[11];
        AssertDiscrete(LastByte, _ => 1.0 / 256, 0, 255);

        int LastByte()
        {
            random.NextBytes(bytes);
            return bytes[^1];
        }
    }

    [Theory]
    [InlineData(16807, int.MaxValue)]
    [InlineData(65539, 1L << 31)]
    public void A_congruential_generator_of_31_bits_gives_sound_draws(long multiplier, long modulus)
    {
        Rng rng = Rng.From(new Lehmer(multiplier, modulus));
        Assert.Equal(Rng.From(new Lehmer(multiplier, modulus)).Normal(), rng.Normal());
        AssertContinuous(rng.Normal, NormalCdf, 100_000);
        AssertContinuous(rng.Exponential, x => 1 - Math.Exp(-x), 100_000);
        AssertDiscrete(() => (int)(rng.NextBits() & 255), _ => 1.0 / 256, 0, 255);
    }

    [Fact]
    public void Bad_parameters_are_refused_by_name()
    {
        var rng = new Rng(1);
        Mat identity = Mat.Identity(3), indefinite = new double[,] { { 1, 2 }, { 2, 1 } };
        (string Name, Action Draw)[] cases =
        [
            ("upper", () => rng.Uniform(1, 0)), ("lower", () => rng.Uniform(double.NegativeInfinity, 0)),
            ("mean", () => rng.Normal(double.NaN, 1)), ("sd", () => rng.Normal(0, -1)), ("rate", () => rng.Exponential(0)),
            ("shape", () => rng.Gamma(double.NaN, 1)), ("rate", () => rng.Gamma(1, -1)), ("a", () => rng.Beta(0, 1)), ("b", () => rng.Beta(1, -1)),
            ("concentrations", () => rng.Dirichlet([])), ("concentrations", () => rng.Dirichlet([1, 0])),
            ("degrees", () => rng.StudentT(0)), ("scale", () => rng.StudentT(3, 0, -1)),
            ("mean", () => rng.Poisson(-1)), ("mean", () => rng.Poisson(1e10)),
            ("trials", () => rng.Binomial(-1, 0.5)), ("probability", () => rng.Binomial(3, 1.5)),
            ("count", () => rng.Integer(0)), ("upperExclusive", () => rng.Integer(2, 2)),
            ("weights", () => rng.Categorical([])), ("weights", () => rng.Categorical([0, 0])),
            ("weights", () => rng.Categorical([2, -1])), ("weights", () => rng.Categorical([1, double.NaN])),
            ("logWeights", () => rng.CategoricalLog([double.NegativeInfinity])), ("logWeights", () => rng.CategoricalLog([0, double.NaN])),
            ("upper", () => rng.TruncatedNormal(0, 1, 2, 2)), ("lower", () => rng.TruncatedNormal(0, 1, double.NaN, 2)),
            ("mean", () => rng.MultivariateNormal([0, 0], identity)), ("covariance", () => rng.MultivariateNormal([0, 0], indefinite)),
            ("degrees", () => rng.Wishart(2, identity)), ("scale", () => rng.InverseWishart(5, indefinite)),
            ("state", () => rng.Restore(default)),
        ];
        Assert.All(cases, bad => Assert.Equal(bad.Name, Assert.ThrowsAny<ArgumentException>(bad.Draw).ParamName));
    }

    private static double ScalarDraws(Rng rng)
    {
        Span<double> weights = stackalloc double[3];
        double sum = 0;
        for (int i = 0; i < 2000; i++)
        {
            rng.FillUniform(weights);
            sum += rng.Uniform(1, 2) + rng.Normal(0, 1) + rng.Exponential(2) + rng.Gamma(0.5, 1) + rng.Beta(2, 3) + rng.StudentT(4)
                + rng.Poisson(i / 50.0) + rng.Binomial(i, 0.1) + rng.Integer(5) + rng.TruncatedNormal(0, 1, 2, 3)
                + rng.Categorical(weights) + rng.CategoricalLog(weights) + rng.AsRandom().NextDouble();
        }

        return sum;
    }

    private sealed class Lehmer(long multiplier, long modulus) : Random
    {
        private long _state = 1;

        protected override double Sample() => (double)(_state = _state * multiplier % modulus) / modulus;
    }
}
