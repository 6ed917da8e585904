using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class MetropolisTests
{
    private static readonly Target<double> Cubic = Target.Of((double x) => -Math.Abs(x * x * x) / 3);

    [Theory]
    [InlineData("walk", 0.04, 0.9876)]
    [InlineData("walk", 1, 0.7009)]
    [InlineData("walk", 4, 0.2755)]
    [InlineData("walk", 100, 0.0116)]
    [InlineData("barker", 0.04, 0.4997)]
    [InlineData("barker", 1, 0.4019)]
    [InlineData("barker", 4, 0.1659)]
    [InlineData("barker", 100, 0.0071)]
    [InlineData("independence", 1, 0.9171)]
    [InlineData("independence", 4, 0.2868)]
    [InlineData("independence", 100, 0.0116)]
    public void Acceptance_on_the_cubic_density_has_its_long_run_rate(string kind, double sd, double rate)
    {
        Transition<double> kernel = kind switch
        {
            "walk" => Kernel.RandomWalk(sd),
            "barker" => Kernel.Barker<double>((x, rng) => rng.Normal(x, sd)),
            _ => Kernel.Independence(rng => rng.Normal(0, sd), (double y) => -y * y / (2 * sd * sd)),
        };

        // Many short chains from exact starts give independent rates, however slowly a kernel mixes. |x|^3 / 3 is Gamma(1/3).
        Trace<double> trace = Sampler.Run(
            Cubic, kernel, (_, rng) => Math.Cbrt(3 * rng.Gamma(1.0 / 3, 1)) * (rng.Bernoulli(0.5) ? 1 : -1), new RunOptions { Chains = 1000, Warmup = 0, Draws = 100, Seed = 1 });
        MonteCarlo.AssertMean(rate, Chains.Moves(trace.Chains).Select(moves => moves.Average()));
        MonteCarlo.AssertMean(0.776458, trace.Chains.Select(chain => chain.Average(x => x * x)));
    }

    [Fact]
    public void The_Metropolis_rule_in_logs_has_its_probability()
    {
        var rng = new Rng(1);
        MonteCarlo.AssertMean(Math.Exp(-1.5), Enumerable.Range(0, 100_000).Select(_ => rng.BernoulliLog(-1.5) ? 1.0 : 0));
        Assert.True(rng.BernoulliLog(0) && rng.BernoulliLog(double.PositiveInfinity) && !rng.BernoulliLog(double.NegativeInfinity));
        Assert.Throws<ArgumentOutOfRangeException>(() => rng.BernoulliLog(double.NaN));
    }

    [Fact]
    public void The_Hastings_term_is_applied()
    {
        Transition<double> kernel = Kernel.MetropolisHastings<double>(
            (x, rng) => x * Math.Exp(rng.Normal()), (from, to) => -Math.Log(to) - Math.Pow(Math.Log(to / from), 2) / 2);
        Chains.AssertMean(3, Sampler.Run(Target.Of((double x) => 2 * Math.Log(x) - x), kernel, 1.0, Draws(20_000)), x => x);
    }

    [Theory]
    [InlineData(1e-8, 0)]
    [InlineData(1, 1)]
    [InlineData(1e8, 2)]
    public void A_walk_finds_its_scale(double sd, int shape)
    {
        Increment increment = new[] { Increment.Gaussian, Increment.Uniform, Increment.StudentT(3) }[shape];
        Trace<double> trace = Sampler.Run(Target.Of((double x) => -x * x / (2 * sd * sd)), Kernel.RandomWalk(increment: increment), 0.0, Draws(10_000, 1000));
        Assert.InRange(trace.Report.Acceptance, 0.35, 0.55);
        Chains.AssertMean(1, trace, x => x * x / (sd * sd));
    }

    [Fact]
    public void A_given_scale_is_kept() => Assert.Equal(Kernel.RandomWalk(4), Sampler.Run(StandardNormal, Kernel.RandomWalk(scale: 4.0), 0.0, Draws(1)).Tuned[0]);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_vector_walk_learns_a_narrow_ridge(int shape)
    {
        // Standard deviations 100 and 0.1, correlation 0.99: without the covariance the ESS would be about 2.
        Target<Pair> unit = Correlated(0.99);
        Target<Vec<double>> ridge = Target.Of((Vec<double> x) => unit.LogDensity(new Pair(x[0] / 100, x[1] / 0.1)));
        Increment increment = new[] { Increment.Gaussian, Increment.Uniform, Increment.StudentT(5) }[shape];
        Trace<Vec<double>> trace = Sampler.Run(ridge, Kernel.VectorRandomWalk(increment: increment), [0, 0], Draws(10_000, 2000));
        Assert.All(trace.Summary(), column => Assert.True(column.EssBulk > 1000, trace.ToString()));
        Chains.AssertMean(9.9, trace, x => x[0] * x[1]);
    }

    [Fact]
    public void A_NaN_density_is_rejected_counted_and_reported()
    {
        Trace<double> trace = Sampler.Run(Target.Of((double x) => x < 0 ? double.NaN : -x), Kernel.RandomWalk(), 0.1, Draws(20_000));
        Chains.AssertMean(1, trace, x => x);
        Assert.True(trace.Report.Statistics["NaN densities"].Total > 0);
        Assert.InRange(trace.Report.Statistics["scale"].Mean, 0.1, 10);
        Assert.Contains(trace.Summary().Warnings, warning => warning.Contains("NaN densities", StringComparison.Ordinal));
    }

    [Fact]
    public void A_one_line_kernel_sees_NaN_as_minus_infinity()
    {
        Transition<double> mine = Kernel.Of<double>("mine", (x, target, rng) =>
        {
            double y = rng.Normal(x, 2);
            return rng.Bernoulli(Math.Exp(target.LogDensity(y) - target.LogDensity(x))) ? y : x;
        });
        Trace<double> trace = Sampler.Run(Target.Of((double x) => x < 0 ? double.NaN : -x), mine, 0.1, Draws(20_000));
        Chains.AssertMean(1, trace, x => x);
        Assert.Contains("NaN densities", trace.Report.ToString());
    }

    [Fact]
    public void Tuning_on_a_flat_target_stays_finite() =>
        Assert.All(Sampler.Run(Target.Of((double _) => 0), Kernel.RandomWalk(), 0.0, Draws(10, 5000)).Last, x => Assert.True(double.IsFinite(x)));
}
