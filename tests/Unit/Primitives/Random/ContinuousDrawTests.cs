using MathNet.Numerics;
using static Mcmc.Tests.Primitives.GoodnessOfFit;

namespace Mcmc.Tests.Primitives;

public class ContinuousDrawTests
{
    private const double Infinity = double.PositiveInfinity;
    private readonly Rng _rng = new(11);

    [Fact]
    public void Location_scale_and_rate_mean_what_they_say()
    {
        AssertContinuous(() => _rng.Uniform(-2, 5), x => (x + 2) / 7);
        AssertContinuous(() => _rng.Uniform(double.MinValue, double.MaxValue), x => (x / double.MaxValue + 1) / 2);
        AssertContinuous(() => _rng.Normal(3, 0.5), x => NormalCdf((x - 3) / 0.5));
        AssertContinuous(() => _rng.Exponential(4), x => 1 - Math.Exp(-4 * x));
        AssertContinuous(() => _rng.StudentT(1, 3, 2), x => 0.5 + Math.Atan((x - 3) / 2) / Math.PI);
    }

    [Theory]
    [InlineData(0.05, 1)]
    [InlineData(0.999, 3)]
    [InlineData(1, 0.1)]
    [InlineData(2.5, 4)]
    [InlineData(120, 4)]
    public void Gamma_fits(double shape, double rate) =>
        AssertContinuous(() => _rng.Gamma(shape, rate), x => x * rate < 1e-10
            ? Math.Pow(x * rate, shape) / SpecialFunctions.Gamma(shape + 1)
            : SpecialFunctions.GammaLowerRegularized(shape, x * rate));

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e18)]
    public void Gamma_of_a_huge_shape_has_a_normal_cube_root(double shape) =>
        AssertContinuous(() => _rng.Gamma(shape, shape), x => NormalCdf((Math.Cbrt(x) - 1 + 1 / (9 * shape)) * 3 * Math.Sqrt(shape)), 100_000);

    [Theory]
    [InlineData(0.2, 0.5)]
    [InlineData(0.5, 3)]
    [InlineData(4, 0.7)]
    [InlineData(1, 1)]
    [InlineData(30, 200)]
    public void Beta_fits(double a, double b) => AssertContinuous(() => _rng.Beta(a, b), x => SpecialFunctions.BetaRegularized(a, b, x));

    [Theory]
    [InlineData(0.3)]
    [InlineData(2)]
    [InlineData(7.5)]
    public void StudentT_fits(double degrees) => AssertContinuous(
        () => _rng.StudentT(degrees),
        t => 0.5 + Math.Sign(t) * (1 - SpecialFunctions.BetaRegularized(degrees / 2, 0.5, degrees / (degrees + t * t))) / 2);

    [Theory]
    [InlineData(0.3, 2, 5)]
    [InlineData(0.4, 0.2, 0.1)]
    public void Dirichlet_has_beta_margins_that_break_independently(double a, double b, double c)
    {
        AssertContinuous(() => _rng.Dirichlet([a, b, c])[0], x => SpecialFunctions.BetaRegularized(a, b + c, x));
        AssertContinuous(() => _rng.Dirichlet([a, b, c]) is var p ? p[2] / (p[1] + p[2]) : 0, x => SpecialFunctions.BetaRegularized(c, b, x));
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-320)]
    public void Tiny_shapes_stay_in_the_support_and_pick_corners_in_proportion(double unit)
    {
        AssertDiscrete(Corner, k => (k + 1) / 6.0, 0, 2, 10_000);
        AssertDiscrete(() => _rng.Beta(unit, 3 * unit) is > 0 and < 1 and double x ? (x > 0.5 ? 1 : 0) : -1, k => k == 1 ? 0.25 : 0.75, 0, 1, 10_000);
        Assert.All(Vec.Init(100, _ => _rng.Gamma(unit, unit)), x => Assert.True(double.IsFinite(Math.Log(x))));

        int Corner()
        {
            double[] p = _rng.Dirichlet([unit, 2 * unit, 3 * unit]).ToArray();
            Assert.True(p.Min() > 0 && Math.Abs(p.Sum() - 1) < 1e-15);
            return Array.IndexOf(p, p.Max());
        }
    }

    [Theory]
    [InlineData(-Infinity, Infinity)]
    [InlineData(-0.1, 2.5)]
    [InlineData(-0.5, 1.9)]
    [InlineData(0, Infinity)]
    [InlineData(0, 0.99)]
    [InlineData(0.5, 1.4)]
    [InlineData(6, 6.1)]
    [InlineData(6, 6.3)]
    [InlineData(-Infinity, -12)]
    [InlineData(-3, -1)]
    [InlineData(2, 2.000000001)]
    public void TruncatedNormal_fits(double a, double b)
    {
        double side = a >= 0 ? -1 : 1;
        AssertContinuous(
            () => (_rng.TruncatedNormal(0.5, 2, 0.5 + 2 * a, 0.5 + 2 * b) - 0.5) / 2,
            z => Math.Round((NormalCdf(side * z) - NormalCdf(side * a)) / (NormalCdf(side * b) - NormalCdf(side * a)), 5));
    }

    [Fact]
    public void TruncatedNormal_reaches_far_tails()
    {
        MonteCarlo.AssertMean(40.024969, Vec.Init(100_000, _ => _rng.TruncatedNormal(0, 1, 40, Infinity)));
        AssertContinuous(() => _rng.TruncatedNormal(-1e200, 1, 0, 1), x => 1 - Math.Exp(-1e200 * x));
        Assert.Equal(1, _rng.TruncatedNormal(0, 1e-320, 1, 2));
        Assert.InRange(_rng.TruncatedNormal(0, 1e300, 1e-300, 2e-300), 1e-300, 2e-300);
    }
}
