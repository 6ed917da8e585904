using Gallery;

namespace Mcmc.Tests;

public class ParallelTemperingTests
{
    private static readonly Target<double> TwoModes = Target.Of((double x) => Special.LogAddExp(Math.Log(0.3) - x * x / 2, Math.Log(0.7) - (x - 20) * (x - 20) / 2));

    [Fact]
    public void Tempering_weighs_modes_twenty_sds_apart_where_NUTS_alone_stays_in_one()
    {
        Vec<double> start = [-10, 0];
        var options = new RunOptions { Warmup = 500, Draws = 1500, Seed = 1 };
        Assert.Equal(0, Estimate.Mean(Sampler.Run(Multimodal.Posterior, Kernel.Nuts(), start, options), Multimodal.IsRight).Value);

        Trace<Vec<double>> trace = Sampler.Run(Multimodal.Posterior, Kernel.Nuts().Tempered(new() { Rungs = 8 }), start, options);
        Estimate weight = Estimate.Mean(trace, Multimodal.IsRight);
        Estimates.AssertClose(0.7, weight);
        Assert.InRange(weight.StandardError, 0, 0.025);
        Estimates.AssertClose(Multimodal.LogEvidence, trace.Tempering().LogEvidence);
        Assert.Contains("divergences", trace.StatisticNames);
        Assert.DoesNotContain("divergences 2", trace.StatisticNames);
    }

    [Fact]
    public void A_plain_target_is_tempered_whole_and_has_no_evidence()
    {
        Trace<double> trace = Sampler.Run(TwoModes, Kernel.RandomWalk().Tempered(), 0.0, new RunOptions { Draws = 5000, Seed = 1 });
        Chains.AssertMean(0.7, trace, x => x > 10 ? 1 : 0);
        Chains.AssertMean(1, trace, x => Math.Pow(x > 10 ? x - 20 : x, 2));
        Assert.Equal(0.01, trace.Tempering().Powers[0][0]);
        Assert.Equal(double.NaN, trace.Tempering().LogEvidence.Value);
        Assert.Contains("no evidence", trace.Tempering().LogEvidence.Warning);
    }

    [Fact]
    public void The_evidence_of_each_polynomial_matches_the_table() => Assert.All(Enumerable.Range(0, 4), degree =>
    {
        Estimate evidence = Sampler.Run(
            KnownEvidence.Polynomial(degree), Kernel.VectorRandomWalk().Tempered(), Vec.Init(degree + 1, _ => 0.0), new RunOptions { Draws = 3000, Seed = 1 }).Tempering().LogEvidence;
        Estimates.AssertClose(KnownEvidence.OfPolynomial[degree], evidence, comparisons: 4);
        Assert.InRange(evidence.StandardError, 0, 0.1);
    });

    [Fact]
    public void The_error_of_the_evidence_is_honest() => Estimates.AssertCalibrated(KnownEvidence.OfNormal(0.2), rng => Sampler.Run(
        KnownEvidence.Normal(0.2, draws: false),
        Kernel.RandomWalk().Tempered(new() { Rungs = 4 }),
        0.0,
        new RunOptions { Chains = 1, Warmup = 200, Seed = rng.Integer(int.MaxValue) }).Tempering().LogEvidence, repeats: 200);

    [Fact]
    public void The_ladder_evens_out_the_rejections_and_round_trips_come_at_the_rate_of_theory()
    {
        // The likelihood is so sharp that the ladder must span twelve orders of magnitude.
        const int Draws = 20_000;
        var kernel = KnownEvidence.NormalGibbs(1e-6).Tempered(new() { Rungs = 20 });
        TemperingReport report = Sampler.Run(KnownEvidence.Normal(1e-6), kernel, 0.0, new RunOptions { Chains = 1, Warmup = 4000, Draws = Draws, Seed = 1 }).Tempering();
        Vec<double> rates = report.RejectionRates[0];

        // The last round of tuning has at least 800 scans, and a rate's values lie between 0 and 1.
        Assert.All(rates, rate => MonteCarlo.AssertClose(rates.Average(), rate, 0.5 / Math.Sqrt(800), "rejection rate", rates.Length));
        Estimates.AssertClose(KnownEvidence.OfNormal(1e-6), report.LogEvidence);

        // Syed et al., theorem 1, for independent draws on each rung. Reversible swaps would give about half as many.
        double expected = Draws / (2 + 2 * rates.Sum(rate => rate / (1 - rate)));
        MonteCarlo.AssertClose(expected, report.RoundTrips, Math.Sqrt(expected), "round trips");
    }

    [Fact]
    public void A_likelihood_may_be_zero_in_the_prior_and_undefined_outside_it()
    {
        Trace<double> trace = Sampler.Run(KnownEvidence.Bounded, Kernel.Slice().Tempered(new() { Rungs = 4 }), 0.5, new RunOptions { Draws = 2000, Seed = 1 });
        Chains.AssertMean(0.25, trace, x => x);
        Estimates.AssertClose(Math.Log(0.25), trace.Tempering().LogEvidence);
        Assert.Empty(trace.Summary().Warnings);
        Assert.All(trace.Tempering().Powers, powers => Assert.InRange(powers[1], 0.1, 0.6));
    }

    [Fact]
    public void The_tuned_kernel_is_a_plain_value_with_a_kernel_for_each_rung()
    {
        var options = new RunOptions { Chains = 1, Draws = 3000, Seed = 1 };
        Trace<double> first = Sampler.Run(KnownEvidence.Normal(0.01), Kernel.RandomWalk().Tempered(new() { Rungs = 6 }), 0.0, options);
        Trace<double> again = Sampler.Run(KnownEvidence.Normal(0.01), first.Tuned[0], 0.0, options with { Seed = 2 });
        Assert.Equal(first.Tuned[0], again.Tuned[0]);
        Assert.Equal(first.Tempering().Powers[0], again.Tempering().Powers[0]);
        Estimates.AssertClose(KnownEvidence.OfNormal(0.01), again.Tempering().LogEvidence);

        var tuned = (ParallelTempering<double>)first.Tuned[0];
        Assert.All(Enumerable.Range(1, 5), rung => Assert.InRange(((RandomWalk)tuned.At(rung)).Scale!.Value * Math.Sqrt(1 + tuned.Options.Powers[rung] * 1e4), 1.2, 4.8));
    }

    [Fact]
    public void Other_kernels_may_move_the_chain_between_steps_and_threads_change_nothing()
    {
        var kernel = Kernel.Mix(Kernel.RandomWalk().Tempered(new() { Rungs = 5 }), Kernel.Slice()).Then(Kernel.RandomWalk());
        var options = new RunOptions { Draws = 5000, Seed = 1, Threads = 2 };
        Trace<double> trace = Sampler.Run(TwoModes, kernel, 0.0, options);
        Chains.AssertMean(14, trace, x => x);
        Assert.Equal(trace.Chains, Sampler.Run(TwoModes, kernel, 0.0, options with { Threads = 1 }).Chains);
    }

    [Fact]
    public void Too_few_rungs_give_a_warning()
    {
        Trace<double> trace = Sampler.Run(KnownEvidence.Normal(1e-5), Kernel.RandomWalk().Tempered(new() { Powers = [0, 1] }), 1.0);
        Assert.Contains(trace.Summary().Warnings, warning => warning.Contains("use more rungs"));
        Assert.Contains("round trips", trace.Tempering().LogEvidence.Warning);
    }

    [Fact]
    public void A_prior_draw_that_disagrees_with_the_density_is_reported()
    {
        var target = Target.Posterior(x => x > 0 ? -x : double.NegativeInfinity, x => -x, rng => rng.Normal());
        Trace<double> trace = Sampler.Run(target, Kernel.Slice().Tempered(new() { Rungs = 3 }), 1.0, new RunOptions { Chains = 1 });
        Assert.Contains(trace.Summary().Warnings, warning => warning.Contains("where the prior is zero"));
        Assert.Contains("prior's support", Sampler.Smc(target, Kernel.Slice(), new() { Particles = 100 }).LogEvidence.Warning);
    }

    [Fact]
    public void Tempering_is_refused_by_name_wherever_its_target_could_change()
    {
        Transition<double> tempered = Kernel.RandomWalk().Tempered();
        var vectors = Target.Of((Vec<double> x) => -x.Sum(v => v * v));
        Action[] runs =
        [
            () => Sampler.Run(vectors, tempered.Within(Lens.Of((Vec<double> x) => x[0], (x, v) => x.With(0, v))), Vec.Of(0.0, 0)),
            () => Sampler.Run(vectors, tempered.EachSite(), Vec.Of(0.0, 0)),
            () => Sampler.Run(TwoModes, tempered.Through(Bijection.Log), 1.0),
            () => Sampler.Run(TwoModes, tempered.Tempered(), 1.0),
            () => Sampler.Smc(KnownEvidence.Normal(1), tempered),
            () => Kernel.MixByState((x => 1, tempered)),
        ];
        Assert.All(runs, run => Assert.Contains("Tempered(12 rungs)", Assert.Throws<ArgumentException>(run).Message));
    }

    [Fact]
    public void Bad_input_is_refused_by_name()
    {
        Transition<double> gibbs = Kernel.Gibbs(Lens.Identity<double>(), (_, rng) => rng.Normal());
        Assert.Contains(gibbs.Name, Assert.Throws<ArgumentException>(() => Sampler.Run(TwoModes, gibbs.Tempered(), 0.0)).Message);
        Assert.Contains("no proper prior", Assert.Throws<ArgumentException>(() => Sampler.Run(TwoModes, Kernel.Slice().Tempered(new() { LeastPower = 0 }), 0.0)).Message);
        Assert.Throws<ArgumentOutOfRangeException>("Rungs", () => new TemperingOptions { Rungs = 1 });
        Assert.Throws<ArgumentOutOfRangeException>("LeastPower", () => new TemperingOptions { LeastPower = double.NaN });
        Assert.All<Vec<double>>([[1], [0, 0.5], [0.5, 0.5, 1], [-1, 1], [0, double.NaN, 1]], powers => Assert.Throws<ArgumentException>("Powers", () => new TemperingOptions { Powers = powers }));
        Assert.Throws<ArgumentException>("trace", () => Sampler.Run(TwoModes, Kernel.RandomWalk(), 0.0).Tempering());
    }

    [Fact]
    public void A_failure_on_a_hot_rung_gives_the_path_and_a_run_with_no_draws_gives_no_evidence()
    {
        var fussy = Kernel.Of<double>("fussy", (x, target, _) => target.Power is null ? x : throw new InvalidOperationException("too hot"));
        Assert.Equal("Tempered(12 rungs) > hot rungs > fussy", Assert.Throws<SamplingException>(() => Sampler.Run(TwoModes, fussy.Tempered(), 0.0)).KernelPath);
        Assert.Equal(double.NaN, Sampler.Run(KnownEvidence.Normal(1), Kernel.Slice().Tempered(), 0.0, new RunOptions { Warmup = 3, Draws = 0 }).Tempering().LogEvidence.Value);
    }

    [Fact]
    public void The_tempered_gradient_is_the_priors_plus_a_power_of_the_likelihoods()
    {
        static Target<Vec<double>> Linear(double slope) => Target.Of((x, gradient) =>
        {
            gradient.Fill(slope);
            return slope * x.ToArray().Sum();
        });

        ITempered<Vec<double>> tempered = Target.Posterior(Linear(1), Linear(8)).Temper();
        tempered.SetPower(0.25);
        double[] ones = [.. Enumerable.Repeat(1.0, 300)], gradient = new double[300];
        Assert.Equal(900, tempered.Target.LogDensity(ones, gradient));
        Assert.All(gradient, slope => Assert.Equal(3, slope));
        Assert.False(Target.Posterior(Target.Of((Vec<double> _) => 0), Linear(8)).HasGradient);
    }
}
