using Gallery;
using static Mcmc.Tests.Fixtures;

namespace Mcmc.Tests;

public class WorkedExampleTests
{
    [Fact]
    public void The_censored_mean_agrees_with_quadrature() => Assert.All([Censored.Augmentation, Kernel.Griddy(0, 2.5, 8)], kernel =>
    {
        ColumnSummary mean = Sampler.Run(Censored.Posterior, kernel, 0.0, Draws(20_000)).Summary()["x"];
        MonteCarlo.AssertClose(1.28017, mean.Mean, mean.McseMean, comparisons: 4);
        MonteCarlo.AssertClose(0.31042, mean.Sd, mean.McseSd, comparisons: 4);
    });

    [Fact]
    public void Every_way_of_choosing_the_polynomial_agrees_with_the_evidence() => Assert.All(ModelChoice.Jumps(), jump =>
    {
        Summary summary = ModelChoice.Fit(jump);
        Assert.InRange(summary["Degree[0]"].Mean, 0, 1e-3);
        Assert.All(new[] { (1, 0.73132), (2, 0.24303), (3, 0.02565) }, exact =>
        {
            ColumnSummary row = summary[$"Degree[{exact.Item1}]"];
            MonteCarlo.AssertClose(exact.Item2, row.Mean, row.McseMean, $"{jump.Name}, {row.Name}", 9);
        });
        Assert.Equal(summary["Degree[3]"].Mean, summary["Coefficient[3]"].SharePresent, 1e-12);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_mixture_recovers_its_truth(bool semiSupervised)
    {
        var rng = new Rng(2);
        Mixture truth = Mixture.Truth(rng);
        Summary summary = Mixture.Fit(truth.Simulate(rng), semiSupervised ? [.. truth.Labels.Select((label, i) => i < 60 ? label : -1)] : []);
        double[] expected = [.. Enumerable.Range(0, 3).SelectMany(k => truth.Means[k].Prepend(truth.Weights[k]).Append(truth.Covariances[k][0, 1]))];
        Assert.Equal(expected.Length, summary.Count);
        Assert.All(summary.Zip(expected), pair => AssertRecovers(pair.Second, pair.First, expected.Length));
    }

    [Fact]
    public void Imputation_recovers_its_truth()
    {
        var rng = new Rng(2);
        Imputation truth = Imputation.Truth(rng);
        Mat seen = Gaps.Make(truth.Table, rng);
        Trace<Imputation> trace = Imputation.Fit(seen);
        Imputation[] draws = [.. trace.Chains.SelectMany(chain => chain)];
        for (int j = 0; j < 4; j++)
        {
            AssertRecovers(truth.Mean[j], draws.Select(s => s.Mean[j]), 8);
            AssertRecovers(truth.Covariance[0, j], draws.Select(s => s.Covariance[0, j]), 8);
        }

        AssertFills(Gaps.Score(truth.Table, seen, [.. draws.Select(s => s.Table)]));
    }

    [Fact]
    public void Low_rank_imputation_recovers_its_truth()
    {
        var rng = new Rng(2);
        LowRank truth = LowRank.FromPrior(60, 8, 2, rng);
        Mat seen = Gaps.Make(truth.Table, rng);
        LowRank[] draws = [.. LowRank.Fit(seen, 2).Chains.SelectMany(chain => chain)];
        AssertRecovers(truth.Variance, draws.Select(s => s.Variance), 1);
        AssertFills(Gaps.Score(truth.Table, seen, [.. draws.Select(s => s.Table)]));
    }

    [Fact]
    public void The_Potts_prior_has_its_mean_energy_and_restores_an_image()
    {
        // With infinite noise the posterior is the prior.
        var prior = new Potts(3, 0.8, Vec.Init(9, _ => 0.0), double.PositiveInfinity);
        Chains.AssertMean(5.34673, Sampler.Run(prior.Posterior, prior.Sweep, prior.Nearest, Draws(10_000)), x => prior.Posterior.LogDensity(x) / -0.8);

        (var rng, Vec<int> truth) = (new Rng(2), Potts.Picture(64));
        var model = new Potts(64, 1.2, [.. truth.Select(colour => rng.Normal(colour, 0.7))], 0.7);
        Assert.True(Potts.ShareWrong(model.Restore(), truth) < Potts.ShareWrong(model.Nearest, truth) / 5);
    }

    [Fact]
    public void HMC_beats_the_random_walk_for_equal_work()
    {
        Trace<Vec<double>> hmc = HmcAgainstWalk.Hmc(), walk = HmcAgainstWalk.Walk();
        Assert.All([hmc, walk], trace => Chains.AssertMean(0.98, trace, x => x[0] * x[1], comparisons: 2));
        Assert.True(hmc.Summary()["x[0]"].EssBulk > 5 * walk.Summary()["x[0]"].EssBulk);
    }

    [Fact]
    public void A_narrow_independence_sampler_is_right_in_the_long_run_and_misleads_in_a_short_one()
    {
        // |x|^3 / 3 is Gamma(1/3), which gives exact starts.
        Transition<double> kernel = ProposalScales.Independence(0.25);
        Trace<double> exact = Sampler.Run(
            ProposalScales.Cubic, kernel, (_, rng) => Math.Cbrt(3 * rng.Gamma(1.0 / 3, 1)) * (rng.Bernoulli(0.5) ? 1 : -1), new RunOptions { Chains = 4000, Warmup = 0, Draws = 20, Seed = 1 });
        MonteCarlo.AssertMean(0.3083, Chains.Moves(exact.Chains).Select(moves => moves.Average()));

        Trace<double> misled = Sampler.Run(ProposalScales.Cubic, kernel, 0.0, Draws(20_000));
        Assert.True(misled.Report.Acceptance > 0.35);
        Assert.InRange(misled.Chains.SelectMany(chain => chain).Average(x => x * x), 0, 0.6 * 0.776458);
    }

    [Theory]
    [InlineData(0.9)]
    [InlineData(-0.5)]
    public void An_autoregression_has_its_autocorrelation_and_effective_sample_size(double a)
    {
        const int Length = 20_000, Repeats = 30;
        Transition<double> kernel = Kernel.Of<double>("AR(1)", (x, _, rng) => rng.Normal(a * x, Math.Sqrt(1 - a * a)), isReversible: true);
        double[][] chains = Sampler.Run(StandardNormal, kernel, 0.0, Draws(Length) with { Chains = Repeats }).Column("x");
        MonteCarlo.AssertMean(a * a * a, chains.Select(chain => Diagnostics.Autocorrelation(chain, 3)[3]), comparisons: 2);
        MonteCarlo.AssertMean((1 - a) / (1 + a), chains.Select(chain => Diagnostics.EssMean([chain]) / Length), comparisons: 2);
    }

    [Theory]
    [InlineData(Scan.Fixed)]
    [InlineData(Scan.Random)]
    public void One_coordinate_at_a_time_samples_the_cubic_density_in_fifty_dimensions(Scan scan)
    {
        static double Cube(Vec<double> x) => Math.Pow(Dense.Dot(x, x), 1.5);
        Trace<Vec<double>> trace = Sampler.Run(Target.Of((Vec<double> x) => -Cube(x) / 3), Kernel.RandomWalk(2).EachSite(scan), Vec.Init(50, _ => 0.5), Draws(4000, 100));
        Chains.AssertMean(50, trace, Cube);
        if (scan == Scan.Fixed)
        {
            // The published rate is rounded to three places.
            Chains.AssertMean(0.305, [.. trace.Chains.Select(chain => chain.Zip(chain.Skip(1), (x, y) => x.Zip(y, (a, b) => a == b ? 0 : 1).Average()).ToArray())], referenceError: 0.0004);
        }
    }

    [SharedFact]
    public void Pumps_by_conjugate_steps_agree_with_the_reference()
    {
        using var data = System.Text.Json.JsonDocument.Parse(File.ReadAllText(Shared.PathOf("posteriors", "pumps", "data.json")));
        using var reference = System.Text.Json.JsonDocument.Parse(File.ReadAllText(Shared.PathOf("posteriors", "pumps", "reference.json")));
        double[] Read(string name) => [.. data.RootElement.GetProperty(name).EnumerateArray().Select(each => each.GetDouble())];
        double[] y = Read("y"), t = Read("t");

        // As a function of beta, ten Gamma(1.8, beta) rates are a Poisson count of 18 with their sum as the exposure.
        Transition<Pumps> sweep = Conjugate.GammaPoisson(Lens.Of((Pumps s) => s.Lambda, (s, v) => s with { Lambda = v }), (s, _) => (1.8, s.Beta), (_, i) => (y[i], t[i]))
            .Then(Conjugate.GammaPoisson(Lens.Of((Pumps s) => s.Beta, (s, v) => s with { Beta = v }), _ => (0.01, 1), s => (18, s.Lambda.Sum())));
        Summary summary = Sampler.Run(Target.Of((Pumps _) => 0), sweep, new Pumps(1, Vec.Init(10, _ => 1.0)), Draws(10_000)).Summary();
        Assert.All(reference.RootElement.GetProperty("parameters").EnumerateObject().Zip(summary), pair => MonteCarlo.AssertClose(
            pair.First.Value.GetProperty("mean").GetDouble(), pair.Second.Mean, double.Hypot(pair.Second.McseMean, pair.First.Value.GetProperty("mcse_mean").GetDouble()), pair.First.Name, 11));
    }

    [Theory]
    [InlineData("scales", "independence")]
    [InlineData("censored", "DataAugmentation")]
    public void An_example_prints_its_findings(string name, string word)
    {
        using StringWriter output = new();
        Assert.Equal(0, Examples.Run([name], output, output));
        Assert.Contains(word, output.ToString());
    }

    // The posterior is near normal, and must be narrow for the comparison to mean anything.
    private static void AssertRecovers(double truth, ColumnSummary row, int comparisons)
    {
        Assert.True(row.Sd < 0.25 && row.RHat < 1.02, row.ToString());
        MonteCarlo.AssertClose(truth, row.Mean, row.Sd, row.Name, comparisons);
    }

    private static void AssertRecovers(double truth, IEnumerable<double> draws, int comparisons) =>
        AssertRecovers(truth, Summary.Of(["x"], _ => [[.. draws]], [])["x"], comparisons);

    private static void AssertFills(Gaps.Scores scores)
    {
        Assert.True(scores.Error < 0.75 * scores.ColumnMeanError, scores.ToString());

        // Gaps in one row are correlated, which at most doubles the variance of the share when a row has two on average.
        MonteCarlo.AssertClose(0.9, scores.Coverage, Math.Sqrt(2 * 0.9 * 0.1 / scores.Count));
    }
}
