namespace Mcmc.Tests;

/// <summary>How NUTS departs from its classic form once it is tuned.</summary>
public class TacticsTests
{
    private static readonly RunOptions Options = new() { Seed = 1, Threads = 1 };
    private static readonly Vec<double> Start = Vec.Init(300, _ => 0.5);

    [Fact]
    public void A_normal_of_many_dimensions_takes_under_two_gradients_a_draw()
    {
        Trace<Vec<double>> trace = Sampler.Run(GradientTargets.StandardNormal, Kernel.Nuts(), Start, Options);
        Assert.InRange(trace.Report.Statistics["gradients"].Mean, 1, 2);
        Assert.InRange(trace.Summary().Min(column => Math.Min(column.EssBulk, column.EssTail)), 2000, double.MaxValue);
        Chains.AssertMean(300, trace, x => x.Sum(value => value * value));
    }

    [Fact]
    public void The_classic_form_builds_a_tree_for_every_draw()
    {
        Trace<Vec<double>> trace = Sampler.Run(GradientTargets.StandardNormal, Kernel.Nuts(new() { Classic = true }), Start, Options with { Draws = 100 });
        Assert.All(trace.Statistic("leapfrog steps"), chain => Assert.InRange(chain.Min(), 7, 1023));
    }

    [Fact]
    public void Only_the_default_warm_up_is_hastened()
    {
        double Gradients(RunOptions options) =>
            Sampler.Run(GradientTargets.StandardNormal, Kernel.Nuts(), Start, options with { Chains = 1, Draws = 1 }).Report.Statistics["gradients"].WarmupTotal;
        Assert.InRange(Gradients(Options), 100, 999);
        Assert.InRange(Gradients(Options with { Warmup = 1000 }), 1000, double.MaxValue);
    }

    [Fact]
    public void A_hastened_warm_up_resumes_to_the_same_draws()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        Trace<Vec<double>> Run(string? checkpoint, int evaluations)
        {
            using var stop = new CancellationTokenSource();
            Target<Vec<double>> target = Target.Of((x, gradient) =>
            {
                if (--evaluations == 0)
                {
                    stop.Cancel();
                }

                return KernelResumeTests.Chained.LogDensity(x, gradient);
            });
            return Sampler.Run(target, Kernel.Nuts(), Vec.Of(0.5, 0.25), Options with { Chains = 1, Checkpoint = checkpoint, Cancellation = stop.Token });
        }

        Assert.All([300, 120, 120, 300], evaluations => Assert.False(Run(folder.FullName, evaluations).IsComplete));
        Resuming.AssertSameColumns(Run(null, int.MaxValue), Run(folder.FullName, int.MaxValue));
        folder.Delete(recursive: true);
    }

    [Fact]
    public void No_chain_sticks_at_the_end_of_a_curved_ridge()
    {
        Target<Vec<double>> banana = Target.Of((x, gradient) =>
        {
            double off = 2 * (x[1] - x[0] * x[0]);
            (gradient[0], gradient[1]) = (-x[0] + 4 * off * x[0], -2 * off);
            return -(x[0] * x[0] + off * off) / 2;
        });

        // From here, first tries alone stay put on nine steps in ten.
        Transition<Vec<double>> kernel = Kernel.Nuts(new() { StepSize = 0.4, Metric = Metric.Diagonal([0.3, 0.6]) with { Tactics = new(true, true, 5) } });
        Vec<double> end = Vec.Of(2.5, 6.25);
        Trace<Vec<double>> trace = Sampler.Run(banana, kernel, end, Options with { Chains = 400, Warmup = 0, Draws = 1 });
        Assert.InRange(trace.Last.Count(x => x != end), 200, 400);

        trace = Sampler.Run(banana, Kernel.Nuts(), Vec.Of(0.0, 0), Options with { Draws = 5000 });
        Chains.AssertMean(1, trace, x => x[0] * x[0]);
    }

    [Fact]
    public void No_chain_climbs_up_the_neck_of_a_hand_written_hierarchy()
    {
        Model model = Model.Define(m =>
        {
            Expr effects = m.Sample("a", Dist.Normal(m.Sample("mu", Dist.Normal(0, 5)), m.Sample("tau", Dist.HalfCauchy(5))), 8);
            m.Observe(Dist.Normal(effects, 12), Vec.Init(8, i => 4.0 * i - 6));
        });
        Trace<ModelPoint> trace = model.Sample(Kernel.Nuts().Within(model.Block()), Options with { Chains = 20, Warmup = 100, Draws = 20 });

        // Under the posterior, tau is below 1e-6 about once in five million draws.
        Assert.All(trace.Column("tau"), chain => Assert.InRange(chain.Max(), 1e-6, double.MaxValue));
    }
}
