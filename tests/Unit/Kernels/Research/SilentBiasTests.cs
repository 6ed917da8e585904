using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class SilentBiasTests
{
    private static readonly Target<Pair> Posterior = Target.Posterior<Pair>(
        s => -(s.A * s.A + s.B * s.B) / 2, s => Likelihood(s.A), rng => new(rng.Normal(), rng.Normal()));

    private static readonly Transition<double> BlindPcn =
        Kernel.Of<double>("MyPcn", (x, _, rng) => 0.8 * x + 0.6 * rng.Normal() is var y && rng.BernoulliLog(Likelihood(y) - Likelihood(x)) ? y : x);

    public static TheoryData<string> Blind => ["MyPcn", "Gibbs(A)"];

    [Theory]
    [MemberData(nameof(Blind))]
    public void Tempering_and_SMC_name_a_kernel_that_ignores_the_power(string name)
    {
        Transition<Pair> blind = name == "MyPcn"
            ? BlindPcn.Through(Bijection.Affine(0, 1)).Within(A) : Kernel.Gibbs(A, (_, _, rng) => rng.Normal(1.6, Math.Sqrt(0.2)));
        Transition<Pair> sweep = Kernel.Slice().Within(B).Then(blind);
        Trace<Pair> trace = Sampler.Run(Posterior, sweep.Tempered(), default(Pair), Draws(100, 50));
        string?[] warnings =
            [trace.Summary().Warnings[0], trace.Tempering().LogEvidence.Warning, Sampler.Smc(Posterior, sweep, new() { Particles = 100 }).LogEvidence.Warning];
        Assert.All(warnings, warning => Assert.Contains($"The kernel {name} moves alike at every power", warning));
    }

    [Fact]
    public void Kernels_that_are_right_at_every_power_are_not_named()
    {
        Transition<Pair> sweep = Kernel.Cycle(
            Kernel.Gibbs(A, (_, power, rng) => rng.Normal(8 * power / (1 + 4 * power), 1 / Math.Sqrt(1 + 4 * power))),
            Kernel.Of<double>("FromPrior", (_, _, rng) => rng.Normal()).Within(B),
            Kernel.Of<double>(
                "Walk", (x, target, rng) => x + rng.Normal() is var y && rng.BernoulliLog(target.LogDensity(y) - target.LogDensity(x)) ? y : x).Within(A));
        Assert.Null(Sampler.Run(Posterior, sweep.Tempered(), default(Pair), Draws(1000, 200)).Tempering().LogEvidence.Warning);
    }

    [Fact]
    public void A_noisy_target_is_reported()
    {
        var noise = new Rng(3);
        Trace<double> trace = Sampler.Run(Target.Of((double x) => -x * x / 2 + noise.Normal()), Kernel.RandomWalk(2), 0.0, Draws(100) with { Threads = 1 });
        Assert.Contains(trace.Summary().Warnings, warning => warning.Contains("Target.Estimated"));
    }

    [Fact]
    public void An_estimate_stays_with_the_state_through_a_Gibbs_draw()
    {
        var target = Target.Estimated<Pair>((s, rng) => Correlated(0.5).LogDensity(s) + 1.2 * rng.Normal());
        Transition<Seeded<Pair>> kernel = Kernel.RandomWalk().Within(A).Then(DrawB(0.5)).PseudoMarginal();
        Trace<Seeded<Pair>> trace = Sampler.Run(target, kernel, (_, rng) => Seeded.At(default(Pair), rng), Draws(30_000));
        Chains.AssertMean(1, trace, s => s.Value.A * s.Value.A);

        // The noise alone rejects 60%, so a walk that aimed to accept 44% would have shrunk to nothing.
        Assert.InRange(trace.Report["RandomWalk"].Statistics["scale"].Mean, 0.7, 8);
    }

    [Fact]
    public void An_estimate_that_would_be_lost_is_refused()
    {
        Assert.Contains("Gibbs(B)", Assert.Throws<ArgumentException>(
            () => Kernel.RandomWalk().Within(A).Then(DrawB(0)).Within(Lens.Identity<Pair>()).PseudoMarginal()).Message);
        Transition<double> unevaluated = Kernel.Of<double>("Reflect", (x, _, _) => -x).Then(Kernel.RandomWalk(1));
        var target = Target.Estimated<double>((x, rng) => -x * x / 2 + rng.Normal());
        Assert.Contains(
            "estimate is lost", Assert.Throws<SamplingException>(() => Sampler.Run(target, unevaluated.PseudoMarginal(), new Seeded<double>(1))).Message);
    }

    [Fact]
    public void SMC_finds_the_evidence_from_an_estimated_likelihood()
    {
        var target = Target.Estimated(StandardNormal, (x, rng) => Likelihood(x) + rng.Normal(-0.125, 0.5), rng => rng.Normal());
        Estimate evidence = Sampler.Smc(target, Kernel.RandomWalk().PseudoMarginal(), new() { Particles = 1000, Moves = 8 }).LogEvidence;
        MonteCarlo.AssertClose(LogDensities.Normal(2.0, 0, Math.Sqrt(1.25)), evidence.Value, evidence.StandardError);
    }

    [Fact]
    public void The_error_of_an_ensemble_allows_for_its_walkers()
    {
        const int Runs = 60;
        var target = Target.Of((Vec<double> x) => -x.Sum(v => v * v) / 2).ForWalkers();
        ColumnSummary Run(int seed) => Sampler
            .Run(target, Kernel.Stretch(), (_, rng) =>
                Ensemble.Init(6, _ => Vec.Of(rng.Normal(), rng.Normal())), Draws(1000, 0) with { Seed = seed }).Summary()["x[0]"];
        MonteCarlo.AssertMean(1, Enumerable.Range(0, Runs).Select(Run).Select(row => Math.Pow(row.Mean / row.McseMean, 2)), "squared z");
    }

    [Fact]
    public void An_ensemble_is_written_out_with_a_chain_for_each_walker()
    {
        var target = Target.Of((x, gradient) => x[0] * (gradient[0] = -x[0]) / 2).ForWalkers();
        var trace = Sampler.Run(target, Kernel.Stretch().Then(Kernel.Nuts().EachWalker()), Ensemble.Init(3, i => Vec.Of(i + 0.5)), Draws(20, 20));
        Assert.All([trace.Column("x[0]"), trace.Statistic("divergences")], column => Assert.Equal(6, column.Length));
        Assert.Equal(trace.Chains[1][7].Walkers[2][0], trace.Column("x[0]")[5][7]);
        string file = Path.GetTempFileName();
        Plots.HtmlReport.Write(trace, file);
        Assert.Contains("Stretch", File.ReadAllText(file));
        File.Delete(file);
    }

    [Fact]
    public void Walkers_that_cannot_reach_the_whole_space_are_refused()
    {
        var target = Target.Of((Vec<double> x) => -x.Sum(v => v * v) / 2).ForWalkers();
        string Refusal(Ensemble<Vec<double>> start) => Assert.Throws<ArgumentException>(() => Sampler.Run(target, Kernel.Stretch(), start)).Message;
        Assert.Contains("needs 3 walkers", Refusal(Ensemble.Init(2, i => Vec.Of(i, 1.0))));
        Assert.Contains("flat", Refusal(Ensemble.Init(8, i => Vec.Of(i, 2.0 * i))));
    }

    private static double Likelihood(double x) => LogDensities.Normal(2.0, x, 0.5);
}
