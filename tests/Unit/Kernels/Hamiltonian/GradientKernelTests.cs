using static Mcmc.Tests.GradientTargets;

namespace Mcmc.Tests;

public class GradientKernelTests
{
    public static TheoryData<string> Kernels => ["Nuts", "Hmc", "Mala"];

    [Theory]
    [InlineData("Nuts", 1000, 250_000)]
    [InlineData("Nuts", 0, 50_000)]
    [InlineData("Hmc", 1000, 50_000)]
    [InlineData("Mala", 1000, 50_000)]
    public void A_correlated_normal_has_its_second_moments(string name, int warmup, int draws)
    {
        // Means 0 and 3, sds 1 and 2, correlation 0.75.
        Target<Vec<double>> target = Target.Of((x, gradient) =>
        {
            double a = x[0], b = (x[1] - 3) / 2;
            (gradient[0], gradient[1]) = ((0.75 * b - a) / 0.4375, (0.75 * a - b) / 0.875);
            return (a * gradient[0] + 2 * b * gradient[1]) / 2;
        });
        Trace<Vec<double>> trace = Run(target, Named(name), 2, warmup, draws);
        Chains.AssertMean(1, trace, x => x[0] * x[0], comparisons: 3);
        Chains.AssertMean(4, trace, x => (x[1] - 3) * (x[1] - 3), comparisons: 3);
        Chains.AssertMean(1.5, trace, x => x[0] * (x[1] - 3), comparisons: 3);
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void A_target_with_no_gradient_is_refused_with_the_ways_out(string name)
    {
        string message = Assert.Throws<NotSupportedException>(() => Run(Target.Of((Vec<double> x) => 0.0), Named(name), 2)).Message;
        Assert.All([name, "Model", "Target.Of", "Within", "VectorRandomWalk"], word => Assert.Contains(word, message, StringComparison.Ordinal));
    }

    [Fact]
    public void Bad_options_are_refused_by_name()
    {
        Assert.Throws<ArgumentOutOfRangeException>("StepSize", () => new MalaOptions { StepSize = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>("TargetAcceptance", () => new NutsOptions { TargetAcceptance = 1 });
        Assert.Throws<ArgumentOutOfRangeException>("MaxDepth", () => new NutsOptions { MaxDepth = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("LeapfrogSteps", () => new HmcOptions { LeapfrogSteps = 0 });
        Assert.Throws<ArgumentOutOfRangeException>("variances[1]", () => Metric.Diagonal([1, 0]));
        Assert.Throws<ArgumentException>("covariance", () => Metric.Dense(new double[,] { { 1, 2 }, { 2, 1 } }));
        ArgumentException error = Assert.Throws<ArgumentException>(() => Run(StandardNormal, Kernel.Nuts(new() { Metric = Metric.Diagonal([1]) }), 2));
        Assert.Contains("dimension 1", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Every_evaluation_is_counted(string name)
    {
        // The only evaluation that is not the kernel's is the check of the start.
        long calls = 0;
        Target<Vec<double>> counted = Target.Of((x, gradient) =>
        {
            calls++;
            return StandardNormal.LogDensity(x, gradient);
        });
        Trace<Vec<double>> trace = Run(counted, Named(name), 3, warmup: 200, draws: 100, chains: 1);
        StatisticReport gradients = trace.Report.Statistics["gradients"];
        Assert.Equal(calls - 1, gradients.WarmupTotal + gradients.Total);
        Assert.Equal(gradients.Total, trace.Statistic("leapfrog steps")[0].Sum());
    }

    [Fact]
    public void Each_draw_has_its_statistics()
    {
        Trace<Vec<double>> trace = Run(StandardNormal, Kernel.Nuts(), 6);
        Assert.Equal(["acceptance statistic", "divergences", "energy", "leapfrog steps", "step size", "tree depth"], trace.StatisticNames.Order());
        Chains.AssertMean(6, trace.Statistic("energy"));
        Assert.All(trace.Statistic("step size"), chain => Assert.Single(chain.Distinct()));
        Assert.All(trace.Statistic("tree depth")[0].Zip(trace.Statistic("leapfrog steps")[0]), draw =>
            Assert.InRange(draw.Second, Math.Pow(2, draw.First) - 1, Math.Pow(2, draw.First + 1) - 1));
        Assert.Empty(trace.Report.Warnings());
    }

    [Fact]
    public void Hmc_jitters_its_length() =>
        Assert.Equal([5.0, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15], Run(StandardNormal, Kernel.Hmc(new() { LeapfrogSteps = 10 }), 2).Statistic("leapfrog steps")[0].Distinct().Order());

    [Fact]
    public void Trouble_is_reported_with_advice()
    {
        AssertWarns(Run(Funnel(3), Kernel.Nuts(new() { StepSize = 1 }), 5), "divergences", "TargetAcceptance");
        AssertWarns(Run(StandardNormal, Kernel.Nuts(new() { StepSize = 0.01, MaxDepth = 3 }), 5), "maximum depth", "MaxDepth");
        AssertWarns(Run(Funnel(3), Kernel.Nuts(), 60, chains: 2), "E-BFMI", "Reparameterise");
        AssertWarns(Run(StandardNormal, Kernel.Nuts(), 2, warmup: 0), "no step in warm-up", "StepSize");
        AssertWarns(Run(Target.Of((x, gradient) => { gradient[0] = double.NaN; return 0; }), Kernel.Nuts(), 1), "no finite gradient", "check");
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void A_NaN_density_is_rejected_and_reported(string name)
    {
        Target<Vec<double>> halfNormal = Target.Of((x, gradient) => x[0] < 0 ? gradient[0] = double.NaN : StandardNormal.LogDensity(x, gradient));
        Trace<Vec<double>> trace = Sampler.Run(halfNormal, Named(name), Vec.Of(0.1), new RunOptions { Draws = 10_000 });
        Chains.AssertMean(Math.Sqrt(2 / Math.PI), trace, x => x[0]);
        AssertWarns(trace, "NaN densities");
    }

    [Fact]
    public void Through_a_bijection_the_Jacobian_counts()
    {
        Target<Vec<double>> gamma = Target.Of((x, gradient) =>
        {
            gradient[0] = 2 / x[0] - 1;
            return 2 * Math.Log(x[0]) - x[0];
        });
        Chains.AssertMean(3, Sampler.Run(gamma, Kernel.Nuts().Through(Bijection.Log.Elementwise()), Vec.Of(1.0), new RunOptions { Draws = 5000 }), x => x[0]);
    }

    [Fact]
    public void The_state_may_change_length_between_steps()
    {
        Transition<Vec<double>> resize = Kernel.Of<Vec<double>>("resize", (x, _, rng) => rng.Bernoulli(0.2) ? Vec.Init(rng.Integer(7), _ => rng.Normal()) : x);
        Trace<Vec<double>> trace = Run(StandardNormal, resize.Then(Kernel.Nuts()), 3, draws: 10_000);
        Chains.AssertMean(0, trace, x => x.Sum(value => value * value) - x.Length);
    }

    [Fact]
    public void A_hundred_thousand_dimensions_need_only_a_short_warm_up()
    {
        const int Dimension = 100_000;
        Trace<Vec<double>> trace = Run(StandardNormal, Kernel.Nuts(), Dimension, warmup: 30, draws: 1, chains: 1);
        MonteCarlo.AssertMean(1, trace.Last[0].Select(x => x * x));
    }

    [Fact]
    public void A_step_allocates_only_its_new_state()
    {
        using IEnumerator<Vec<double>> chain = Sampler.Stream(StandardNormal, Kernel.Nuts(), Vec.Init(10, _ => 1.0), new RunOptions()).GetEnumerator();
        Assert.True(chain.MoveNext());
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 10_000; i++)
        {
            chain.MoveNext();
        }

        // An array of ten numbers takes 104 bytes.
        Assert.InRange((GC.GetAllocatedBytesForCurrentThread() - before) / 10_000, 50, 104);
    }

    private static void AssertWarns(Trace<Vec<double>> trace, params string[] words) =>
        Assert.Contains(trace.Report.Warnings(), warning => words.All(word => warning.Contains(word, StringComparison.Ordinal)));
}
