using Gallery;

namespace Mcmc.Tests;

public class SmcTests
{
    [Fact]
    public void Each_stage_reaches_the_ESS_asked_for_and_the_last_has_power_one()
    {
        static double LogPrior(double x) => LogDensities.Cauchy(x, 0, 1);
        static double LogLikelihood(double x) => LogDensities.Normal(2, x, 0.5);
        SmcSample<double> sample = Sampler.Smc(
            Target.Posterior(LogPrior, LogLikelihood, rng => rng.StudentT(1)), Kernel.RandomWalk(), new() { Particles = 8192, EssShare = 0.8, Seed = 1 });

        Assert.True(sample.IsComplete && sample.Stages.Count > 2);
        Assert.All(sample.Stages.SkipLast(1), stage => Assert.Equal(0.8 * 8192, stage.Ess, 1e-6));
        Assert.InRange(sample.Stages[^1].Ess, 0.8 * 8192, 8192);
        Assert.Equal(1, sample.Stages[^1].Power);
        Assert.All(sample.Stages.Zip(sample.Stages.Skip(1)), pair => Assert.True(pair.First.Power < pair.Second.Power));

        static double Integral(Func<double, double> f) => Enumerable.Range(-500, 1500).Select(i => i / 100.0).Sum(x => f(x) * Math.Exp(LogPrior(x) + LogLikelihood(x)) / 100);
        double mean = Integral(x => x) / Integral(_ => 1);
        Estimates.AssertClose(Math.Log(Integral(_ => 1)), sample.LogEvidence);
        Estimates.AssertClose(mean, sample.Mean(x => x));
        MonteCarlo.AssertClose(mean, sample.Summary()["x"].Mean, sample.Summary()["x"].McseMean);
        Assert.Empty(sample.Summary().Warnings);
    }

    [Fact]
    public void The_evidence_of_each_polynomial_matches_the_table() => Assert.All(Enumerable.Range(0, 4), degree =>
    {
        Estimate evidence = Sampler.Smc(KnownEvidence.Polynomial(degree), Kernel.VectorRandomWalk(), new() { Particles = 1500, Seed = 1 }).LogEvidence;
        Estimates.AssertClose(KnownEvidence.OfPolynomial[degree], evidence, comparisons: 4);
        Assert.InRange(evidence.StandardError, 0, 0.12);
    });

    [Fact]
    public void NUTS_moves_give_the_weights_of_distant_modes()
    {
        SmcSample<Vec<double>> sample = Sampler.Smc(Multimodal.Posterior, Kernel.Nuts(), new() { Seed = 1 });
        Estimates.AssertClose(0.7, sample.Mean(Multimodal.IsRight));
        Estimates.AssertClose(Multimodal.LogEvidence, sample.LogEvidence);
        Assert.Equal(["x[0]", "x[1]"], sample.ColumnNames);
    }

    [Theory]
    [InlineData(Resampling.Systematic)]
    [InlineData(Resampling.Multinomial)]
    public void Errors_from_one_run_are_honest_though_the_moves_are_poor(Resampling scheme)
    {
        SmcSample<double>[] runs = [.. Enumerable.Range(0, 100).Select(seed => Sampler.Smc(
            KnownEvidence.Normal(0.1), Kernel.RandomWalk(0.05), new() { Particles = 1000, Moves = 1, Resampling = scheme, Threads = 1, Seed = seed }))];
        Estimates.AssertCalibrated(KnownEvidence.OfNormal(0.1), [.. runs.Select(run => run.LogEvidence)]);
        Estimates.AssertCalibrated(100 / 101.0, [.. runs.Select(run => run.Mean(x => x))]);
    }

    [Fact]
    public void The_kernel_is_tuned_afresh_at_each_stage()
    {
        // The posterior is ten thousand times narrower than the prior, so no one scale would do.
        SmcSample<double> sample = Sampler.Smc(KnownEvidence.Normal(1e-4), Kernel.RandomWalk(), new() { Particles = 500, Seed = 1 });
        Assert.All(sample.Stages, stage => Assert.InRange(stage.Report.Acceptance, 0.3, 0.6));
        Estimates.AssertClose(KnownEvidence.OfNormal(1e-4), sample.LogEvidence);
    }

    [Fact]
    public void A_slow_kernel_gets_more_moves_and_too_few_give_a_warning()
    {
        static SmcSample<double> Run(Transition<double> kernel, int? moves = null) => Sampler.Smc(KnownEvidence.Normal(0.3), kernel, new() { Particles = 1000, Moves = moves });
        Assert.All(Run(KnownEvidence.NormalGibbs(0.3)).Stages, stage => Assert.InRange(stage.Moves, 4, 8));
        Assert.All(Run(Kernel.RandomWalk(0.15)).Stages, stage => Assert.InRange(stage.Moves, 16, 256));
        Assert.Contains("after 4 moves", Run(Kernel.RandomWalk(0.02), moves: 4).LogEvidence.Warning);
        Assert.Contains("after 256 moves", Run(Kernel.Identity<double>()).LogEvidence.Warning);
    }

    [Fact]
    public void A_likelihood_may_be_zero_at_most_of_the_prior()
    {
        SmcSample<double> sample = Sampler.Smc(KnownEvidence.Bounded, Kernel.Slice(), new() { Seed = 1 });
        Estimates.AssertClose(Math.Log(0.25), sample.LogEvidence);
        Estimates.AssertClose(0.25, sample.Mean(x => x));
        Estimates.AssertClose(1 / 16.0, sample.Integral(x => x));
        Assert.Null(sample.LogEvidence.Warning);
    }

    [Fact]
    public void The_result_is_the_same_on_any_number_of_threads()
    {
        SmcSample<double> Run(int threads, long seed) => Sampler.Smc(KnownEvidence.Normal(0.1), Kernel.RandomWalk(), new() { Particles = 777, Threads = threads, Seed = seed });
        Assert.Equal(Run(1, 1).Values, Run(3, 1).Values);
        Assert.Equal(Run(1, 1).LogEvidence, Run(2, 1).LogEvidence);
        Assert.NotEqual(Run(1, 1).Values, Run(1, 2).Values);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_run_that_is_cancelled_or_fails_keeps_its_last_complete_stage(bool cancels)
    {
        using var stop = new CancellationTokenSource();
        Transition<double> kernel = KnownEvidence.NormalGibbs(0.01).Then(Kernel.Of<double>("trap", (x, target, _) =>
        {
            if (target.Power > 0.01)
            {
                stop.Cancel();
                stop.Token.ThrowIfCancellationRequested();
            }

            return x;
        }));
        SmcSample<double> Run() => Sampler.Smc(KnownEvidence.Normal(0.01), kernel, new() { Seed = 1, Cancellation = cancels ? stop.Token : default });
        SamplingException? failure = cancels ? null : Assert.Throws<SamplingException>(Run);
        var sample = (SmcSample<double>)(failure?.Draws ?? Run());

        Assert.False(sample.IsComplete);
        Assert.Equal(double.NaN, sample.LogEvidence.Value);
        Assert.Contains("stopped early", sample.Summary().Warnings[0]);
        double data = sample.Stages[^1].Power * 1e4;
        MonteCarlo.AssertMean(1 / (1 + data), sample.Values.Select(x => Math.Pow(x - data / (1 + data), 2)));
        Assert.True(failure is null || (failure.KernelPath == "Cycle > trap" && failure.Iteration == sample.Stages.Count + 1));
    }

    [Fact]
    public void Bad_input_is_refused_with_the_cause()
    {
        Transition<double> gibbs = Kernel.Gibbs(Lens.Identity<double>(), (_, rng) => rng.Normal());
        Assert.Contains(gibbs.Name, Assert.Throws<ArgumentException>(() => Sampler.Smc(KnownEvidence.Normal(1), gibbs)).Message);
        Assert.Throws<ArgumentException>("target", () => Sampler.Smc(KnownEvidence.Normal(1, draws: false), Kernel.Slice()));
        Assert.Contains("weights are zero", Assert.Throws<ArgumentException>(() => Sampler.Smc(Target.Posterior(_ => 0, _ => double.NaN, _ => 0.0), Kernel.Slice())).Message);
        Assert.Contains("stage 0", Assert.Throws<SamplingException>(() => Sampler.Smc(Target.Posterior(_ => 0, _ => 0, rng => rng.Normal(0, -1)), Kernel.Slice())).Message);
        Assert.Throws<ArgumentOutOfRangeException>("EssShare", () => new SmcOptions { EssShare = 1 });
        Assert.Throws<ArgumentOutOfRangeException>("Particles", () => new SmcOptions { Particles = 1 });
    }
}
