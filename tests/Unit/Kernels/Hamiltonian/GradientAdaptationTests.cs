using static Mcmc.Tests.GradientTargets;

namespace Mcmc.Tests;

public class GradientAdaptationTests
{
    [Theory]
    [InlineData("Nuts", 0.6)]
    [InlineData("Nuts", 0.95)]
    [InlineData("Hmc", 0.8)]
    [InlineData("Mala", 0.574)]
    public void The_final_step_size_gives_the_target_acceptance(string name, double target)
    {
        Trace<Vec<double>> trace = Run(Independent(i => i + 1), Named(name, target), 20, draws: 300, chains: 30);
        MonteCarlo.AssertMean(target, trace.Statistic("acceptance statistic").Select(chain => chain.Average()));
    }

    [Theory]
    [InlineData("Nuts")]
    [InlineData("Hmc")]
    [InlineData("Mala")]
    public void Scales_from_a_millionth_to_a_million_are_learnt_exactly(string name)
    {
        static double Sd(int i) => Math.Pow(1000, i - 2);
        Assert.All(Metrics(Run(Independent(Sd), Named(name), 5, draws: 0)), metric =>
        {
            Assert.Equal(0, metric.Rank);
            Assert.All(Enumerable.Range(0, 5), i => Assert.Equal(1, metric.Scales[i] / Sd(i), 1e-6));
        });
    }

    [Fact]
    public void A_small_correlated_normal_is_learnt_exactly() => Assert.All(Metrics(Run(Equicorrelated(0.99), Kernel.Nuts(), 4, draws: 0)), metric =>
        Assert.All(Enumerable.Range(0, 16), k => Assert.Equal(k / 4 == k % 4 ? 1 : 0.99, Covariance(metric, k / 4, k % 4), 1e-6)));

    [Fact]
    public void One_strong_direction_among_200_is_corrected_alone()
    {
        Trace<Vec<double>> trace = Run(Equicorrelated(0.99), Kernel.Nuts(), 200, chains: 2);
        Assert.All(Metrics(trace), metric => Assert.Equal(1, metric.Rank));
        Chains.AssertMean(1, trace, x => x[0] * x[0]);

        // A diagonal metric gives under ten.
        Assert.True(Diagnostics.EssBulk(trace.Column("x[0]")) > 500);
    }

    [Fact]
    public void Heavy_tails_are_not_taken_for_correlations()
    {
        Target<Vec<double>> student = Target.Of((x, gradient) =>
        {
            double product = 1;
            for (int i = 0; i < x.Length; i++)
            {
                gradient[i] = -4 * x[i] / (3 + x[i] * x[i]);
                product *= 1 + x[i] * x[i] / 3;
            }

            return -2 * Math.Log(product);
        });
        Assert.All(Metrics(Run(student, Kernel.Nuts(), 50, draws: 0)), metric => Assert.Equal(0, metric.Rank));
    }

    [Fact]
    public void A_funnel_raises_the_acceptance_goal() =>
        Assert.True(Run(Funnel(1.5), Kernel.Nuts(), 5, chains: 16).Report.Acceptance > Run(Funnel(1.5), Named("Nuts", 0.8), 5, chains: 16).Report.Acceptance + 0.03);

    [Fact]
    public void What_is_given_is_kept()
    {
        Target<Vec<double>> target = Equicorrelated(0.9);
        Metric metric = Metric.Diagonal([2, 3]);
        Transition<Vec<double>> fixedStep = Kernel.Hmc(new() { StepSize = 0.1 });
        Assert.Equal(fixedStep, Run(target, fixedStep, 2).Tuned[0]);
        Assert.All(Metrics(Run(target, Kernel.Nuts(new() { Metric = metric }), 2)), kept => Assert.Equal(metric, kept));
        Assert.All(Metrics(Run(target, Kernel.Nuts(new() { LearnCorrelations = false }), 2)), learnt => Assert.Equal(0, learnt.Rank));
    }

    [Fact]
    public void The_tuned_kernel_is_a_value_that_tunes_no_more()
    {
        Trace<Vec<double>> first = Run(Equicorrelated(0.9), Kernel.Nuts(), 3), again = Run(Equicorrelated(0.9), first.Tuned[0], 3);
        Assert.Equal(first.Tuned[0], again.Tuned[1]);
        Assert.Equal(first.Statistic("step size")[0][0], again.Statistic("step size")[1][0]);
        Assert.Equal(first.Tuned, Run(Equicorrelated(0.9), Kernel.Nuts(), 3, draws: 0).Tuned);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(20)]
    [InlineData(100)]
    public void A_short_warm_up_leaves_a_kernel_that_works(int warmup)
    {
        Trace<Vec<double>> trace = Sampler.Run(
            Independent(_ => 0.001), Kernel.Nuts(), (_, rng) => Vec.Init(3, _ => rng.Normal(0, 0.001)), new RunOptions { Warmup = warmup, Chains = 20, Draws = 300 });
        Assert.All(trace.Statistic("acceptance statistic"), chain => Assert.InRange(chain.Average(), 0.3, 1));
        Chains.AssertMean(1e-6, trace, x => x[0] * x[0]);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.05, 1)]
    [InlineData(1, 10)]
    public void Beside_a_Gibbs_step_it_learns_the_conditional(double share, int repeats)
    {
        // The centre is N(0, 1), and element i is normal about it with a far smaller sd.
        double[] sds = [0.1, 0.01];
        var centre = Lens.Of(((double Centre, Vec<double> X) s) => s.Centre, (s, value) => (value, s.X));
        var part = Lens.Of(((double Centre, Vec<double> X) s) => s.X, (s, value) => (s.Centre, value));
        double Conditional((double Centre, Vec<double> X) s, ReadOnlySpan<double> x, Span<double> gradient) =>
            Independent(i => sds[i]).LogDensity([x[0] - s.Centre, x[1] - s.Centre], gradient);

        var gibbs = Kernel.Gibbs(centre, (s, rng) => rng.Normal((100 * s.X[0] + 10_000 * s.X[1]) / 10_101, 1 / Math.Sqrt(10_101)));
        var nuts = Kernel.Nuts().Within(part, Conditional).Repeat(repeats);
        var trace = Sampler.Run(
            Target.Of(((double Centre, Vec<double> X) s) => Conditional(s, s.X, new double[2]) - s.Centre * s.Centre / 2),
            gibbs.Then(share == 1 ? nuts : Kernel.Mix((share, nuts), (1 - share, gibbs))),
            (0.0, Vec.Of(0.0, 0.0)),
            new RunOptions { Draws = 5000 });

        Assert.All(trace.Tuned, tuned => Assert.All([0, 1], i => Assert.Equal(sds[i], Settings(tuned).Metric!.Scales[i], 1e-6)));
        Chains.AssertMean(1, trace, s => Math.Pow((s.Item2[0] - s.Item1) / sds[0], 2));
    }

    [Theory]
    [InlineData(3, 0)]
    [InlineData(3, 50)]
    [InlineData(30, 200)]
    [InlineData(30, 350)]
    public void A_warm_up_that_is_saved_and_loaded_goes_on_as_it_would_have(int dimension, int savedAt)
    {
        const int Warmup = 400;
        Vec<double> LastState(bool interrupt)
        {
            (Rng rng, Metric metric) = (new(1), Metric.Isotropic(dimension, 1));
            Target<Vec<double>> target = Equicorrelated(0.9);
            var kernel = (GradientKernel)Kernel.Nuts();
            var leapfrog = new Leapfrog(target, metric);
            var adaptation = new GradientAdaptation(kernel, leapfrog, 0.5);
            double[] x = [.. Vec.Init(dimension, _ => rng.Normal())], gradient = new double[dimension];
            for (int step = 0; step < Warmup; step++)
            {
                if (interrupt && step == savedAt)
                {
                    Dictionary<string, object?> saved = [];
                    leapfrog.Metric.Persist(new Memory(saved, "metric", loading: false));
                    adaptation.Persist(new Memory(saved, "", loading: false));
                    leapfrog = new(target, metric.Persist(new Memory(saved, "metric", loading: true)));
                    adaptation = new(kernel, leapfrog, 0.5);
                    adaptation.Persist(new Memory(saved, "", loading: true));
                }

                leapfrog.Place(x, target.LogDensity(x, gradient), gradient);
                double size = adaptation.NextStepSize(leapfrog, rng);
                leapfrog.Launch(size, rng);
                Outcome outcome = kernel.MakeTrajectory(leapfrog).Follow(size, adaptation.MostSteps, rng);
                x = outcome.Point.X[..dimension];
                adaptation.Learn(leapfrog, outcome, (double)step / Warmup, rng);
            }

            return Vec.Of<double>(x);
        }

        Assert.Equal(LastState(interrupt: false), LastState(interrupt: true));
    }

    private static IEnumerable<Metric> Metrics(Trace<Vec<double>> trace) => trace.Tuned.Select(kernel => Settings(kernel).Metric!);

    private sealed class Memory(Dictionary<string, object?> values, string path, bool loading) : Snapshot
    {
        public override bool IsLoading => loading;

        public override void Keep<T>(string name, ref T value) => value = (T)(loading ? values[$"{path}/{name}"] : values[$"{path}/{name}"] = value)!;

        public override Snapshot Section(string name) => new Memory(values, $"{path}/{name}", loading);
    }
}
