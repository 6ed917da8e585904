using Mcmc.Benchmarks;

namespace Mcmc.Tests;

/// <summary>Default runs on models in raw units, with known answers.</summary>
public class ArrivalTests
{
    private static readonly RunOptions OneThread = new() { Seed = 1, Threads = 1 };

    // A slice of bench/Everyday, without the models that take seconds.
    public static TheoryData<string> Everyday =>
    [
        "PoissonOnAge", "PoissonOnYearWithExposure", "HalfNormalMean", "HugeMeanAndSd", "TinyMeanAndSd", "CubicInRawUnits", "LogisticGrowthByYear",
        "DecayInSeconds", "ArmaOfLakeLevels", "LocalLevel", "SalesWithMemory", "UnevenGroups", "NoGroupEffect", "FailuresPerHour",
        "ChangeInContinuousTime", "SerialNumbers",
    ];

    [Theory]
    [MemberData(nameof(Everyday))]
    public void A_default_run_reaches_what_chains_from_the_truth_do(string name)
    {
        Problem problem = Problem.All[name](new Rng(1));
        Summary reference = Trial.Reference(problem);
        Assert.All([1, 2, 3], seed => Assert.Null(Trial.Run(problem, reference, seed).Miss));
    }

    [Fact]
    public void Neals_funnel_is_sampled_into_its_neck()
    {
        Model model = Model.Define(m => m.Sample("x", Dist.Normal(0, Expr.Exp(m.Sample("v", Dist.Normal(0, 3)) / 2)), 9));
        Trace<ModelPoint> trace = model.Sample(OneThread with { Draws = 5000 });
        Chains.AssertMean(9, trace, point => point.Scalar("v") * point.Scalar("v"), "variance", 2);
        Chains.AssertMean(0.05, trace, point => point.Scalar("v") < -4.9346 ? 1 : 0, "lower tail", 2);
        Assert.InRange(Math.Min(trace.Summary()["v"].EssBulk, trace.Summary()["v"].EssTail), 400, double.MaxValue);
    }

    [Fact]
    public void The_default_kernel_takes_options_for_its_NUTS()
    {
        var options = new ModelOptions { Nuts = new() { MaxDepth = 1 } };
        Model model = Model.Define(m => m.Sample("x", Dist.Normal(0, m.Sample("sd", Dist.Gamma(2, 1))), 3), options);
        Assert.Equal(1, model.Sample(OneThread).Statistic("tree depth").Max(chain => chain.Max()));
    }

    [Fact]
    public void A_wide_count_mixes()
    {
        Trace<ModelPoint> trace = Model.Define(m => m.Sample("k", Dist.Poisson(1e4))).Sample(OneThread);
        Chains.AssertMean(1e4, trace.Column("k"));
        Assert.Empty(trace.Summary().Warnings);
    }

    [Fact]
    public void A_latent_count_moves_along_its_ridge_with_a_rate()
    {
        Model model = Model.Define(m => m.Observe(Dist.Binomial(m.Sample("ill", Dist.Binomial(10_000, m.Sample("risk", Dist.Beta(1, 1)))), 0.55), 50));
        Chains.AssertMean(51 / 0.55 / 10_002, model.Sample(OneThread).Column("risk"));
    }

    [Fact]
    public void An_integer_with_a_wide_range_is_found()
    {
        Model model = Model.Define(m =>
        {
            Expr size = m.Sample("N", Dist.Categorical(Vec.Init(20_001, _ => 1.0))), q = m.Sample("q", Dist.Beta(1, 1));
            m.Observe(Dist.Binomial(size, m.Sample("p", Dist.Beta(1, 1))), 60);
            m.Observe(Dist.Binomial(60, q), 30);
            m.Observe(Dist.Binomial(size - 60, q), 25);
        });
        Chains.AssertMean(111.86, model.Sample(OneThread).Column("N"));
    }

    [Theory]
    [InlineData(1e-8, 0)]
    [InlineData(1e9, 0)]
    [InlineData(1, 1e6)]
    [InlineData(1e-8, 1e140)]
    public void A_hand_written_target_is_reached_in_any_units(double sd, double start)
    {
        Target<Vec<double>> target = Target.Of((x, gradient) =>
        {
            (double first, double second) = (x[0] / sd - 3, x[1] - 1);
            (gradient[0], gradient[1]) = (-first / sd, -second);
            return -(first * first + second * second) / 2;
        });
        Trace<Vec<double>> trace = Sampler.Run(target, Kernel.Nuts(), Vec.Of(start, 0), OneThread);
        Chains.AssertMean(1, trace, x => Math.Pow(x[0] / sd - 3, 2), "first variance", 2);
        Chains.AssertMean(1, trace, x => Math.Pow(x[1] - 1, 2), "second variance", 2);
        Assert.Empty(trace.Summary().Warnings);
    }

    [Fact]
    public void A_hand_written_target_comes_down_an_exponential_wall()
    {
        // exp(80 x) is Gamma(20, 1). At the start the log density is -1e295.
        Target<Vec<double>> target = Target.Of((x, gradient) =>
        {
            gradient[0] = 80 * (20 - Math.Exp(80 * x[0]));
            return 20 * 80 * x[0] - Math.Exp(80 * x[0]);
        });
        Chains.AssertMean(20, Sampler.Run(target, Kernel.Nuts(), Vec.Of(8.5), OneThread), x => Math.Exp(80 * x[0]));
    }

    [Fact]
    public void An_energy_with_no_digits_left_is_no_acceptance()
    {
        Target<Vec<double>> target = Target.Of((x, gradient) => -1e20 + (gradient[0] = -x[0]) * x[0] / 2);
        Trace<Vec<double>> trace = Sampler.Run(target, Kernel.Nuts(), Vec.Of(1.0), OneThread with { Draws = 50 });
        Assert.Contains(trace.Summary().Warnings, warning => warning.Contains("digits", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("UnevenGroups")]
    [InlineData("LocalLevel")]
    [InlineData("CaptureRecapture")]
    [InlineData("CountsAtManySites")]
    [InlineData("ChangeInContinuousTime")]
    public void Draws_are_the_same_on_any_threads_and_after_a_stop_in_warm_up(string name)
    {
        Model model = Model.Define(Problem.All[name](new Rng(1)).Define);
        RunOptions options = OneThread with { Warmup = 100, Draws = 20, Chains = 2 };
        Resuming.AssertSameColumns(model.Sample(options), model.Sample(options with { Threads = 2 }));

        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        Trace<ModelPoint> Run(string? checkpoint, int stepsAllowed)
        {
            using var stop = new CancellationTokenSource();
            Transition<ModelPoint> counter = Kernel.Of<ModelPoint>("count", (point, _, _) =>
            {
                if (--stepsAllowed == 0)
                {
                    stop.Cancel();
                }

                return point;
            });
            return model.Sample(model.KernelFor().Then(counter), options with { Checkpoint = checkpoint, Cancellation = stop.Token });
        }

        Assert.All([9, 40, 37, 23], steps => Assert.False(Run(folder.FullName, steps).IsComplete));
        Resuming.AssertSameColumns(Run(null, int.MaxValue), Run(folder.FullName, int.MaxValue));
        folder.Delete(recursive: true);
    }
}
