namespace Mcmc.Tests;

public class ImportanceTests
{
    private static readonly Target<double> Unnormalised = Target.Of((double x) => -1000 - (x - 1) * (x - 1) / 2);

    [Fact]
    public void A_shifted_proposal_finds_the_chance_of_five_sigma()
    {
        // The weights alone are wild, but times the indicator they are bounded, so only the self-normalised estimate is in doubt.
        WeightedSample<double> sample = Direct.Importance(Normal(0, 1), Normal(5, 1), 50_000, new Rng(1));
        Estimate tail = sample.Integral(x => x > 5 ? 1 : 0);
        Estimates.AssertClose(2.866516e-7, tail);
        Assert.True(tail.StandardError < 0.02 * tail.Value);
        Assert.Null(tail.Warning);
        Assert.Contains("Pareto k", sample.Mean(x => x > 5 ? 1 : 0).Warning);
        Assert.Contains(sample.Summary().Warnings, warning => warning.Contains("Pareto k"));

        Estimate direct = Estimate.Mean(sample.Values.Select(x => x > 5 ? Math.Exp(12.5 - 5 * x) : 0));
        Assert.Equal(1, tail.Value / direct.Value, 1e-10);
        Assert.Equal(1, tail.StandardError / direct.StandardError, 1e-4);
    }

    [Fact]
    public void Self_normalised_estimates_and_the_evidence_have_honest_errors()
    {
        Estimates.AssertCalibrated(2, rng => Direct.Importance(Unnormalised, Normal(0, 2), 1000, rng).Mean(x => x * x));
        Estimates.AssertCalibrated(-1000 + Math.Log(2 * Math.PI) / 2, rng => Direct.Importance(Unnormalised, Normal(0, 2), 1000, rng).LogEvidence);
    }

    [Fact]
    public void The_weight_ESS_matches_theory()
    {
        // For N(0, 1) under N(0, s^2), the mean squared weight is s^2 / sqrt(2 s^2 - 1).
        var rng = new Rng(1);
        MonteCarlo.AssertMean(4 / Math.Sqrt(7), Vec.Init(50, _ => 2000 / Direct.Importance(Normal(0, 1), Normal(0, 2), 2000, rng).Ess));
        WeightedSample<double> perfect = Direct.Importance(Normal(0, 1), Normal(0, 1), 100, rng);
        Assert.Equal(100, perfect.Ess, 1e-9);
        Assert.Null(perfect.LogEvidence.Warning);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.5)]
    [InlineData(0.95)]
    public void Pareto_k_recovers_the_tail_of_the_weights(double shape)
    {
        // The weight u^-k is exactly Pareto. The fit uses 949 values, and its variance is (1 + k)^2 over that.
        WeightedSample<double> sample = Direct.Importance(Target.Of((double u) => -shape * Math.Log(u)), Proposal.Of(rng => rng.Uniform(), _ => 0), 100_000, new Rng(1));
        MonteCarlo.AssertClose(shape, sample.ParetoK, (1 + shape) / Math.Sqrt(949));
        Assert.Equal(shape > 0.7, sample.LogEvidence.Warning is not null);
    }

    [Fact]
    public void One_weight_that_holds_everything_is_a_warning() =>
        Assert.NotNull(Direct.Importance(Normal(0, 1e-6), Normal(0, 1), 1000, new Rng(1)).Mean(x => x).Warning);

    [Fact]
    public void Resampled_draws_and_the_summary_follow_the_target()
    {
        static WeightedSample<double> Sample(Rng rng) => Direct.Importance(Unnormalised, Normal(0, 3), 2000, rng);
        Estimates.AssertCalibrated(1, rng => Sample(rng).Summary()["x"] is var x ? new(x.Mean, x.McseMean) : default, repeats: 150);
        Estimates.AssertCalibrated(1, rng => Estimate.Mean(Sample(rng).Resample(40, Resampling.Multinomial, rng)), repeats: 150);
    }

    [Fact]
    public void A_quantity_is_not_asked_for_outside_the_support() => Estimates.AssertClose(
        -0.5772157, Direct.Importance(Target.Of((double x) => x > 0 ? -x : double.NegativeInfinity), Normal(1, 4), 20_000, new Rng(1)).Mean(Math.Log));

    [Theory]
    [InlineData(Resampling.Systematic, 0.21)]
    [InlineData(Resampling.Stratified, 0.41)]
    [InlineData(Resampling.Multinomial, 1.771)]
    public void Every_scheme_is_unbiased_with_the_variance_of_theory(Resampling scheme, double variance)
    {
        // Index 2 covers 2.5 to 4.8 of ten cells: one whole cell, half of another and 0.8 of a third.
        double[] weights = [25, 0, 23, 52, 0];
        var rng = new Rng(1);
        Vec<int[]> repeats = Vec.Init(5000, _ => Direct.Resample(weights, 10, scheme, rng));
        Assert.All(repeats, chosen => Assert.True(chosen.SequenceEqual(chosen.Order()) && chosen.All(i => weights[i] > 0)));
        Assert.All([0, 2, 3], index => MonteCarlo.AssertMean(weights[index] / 10, repeats.Select(chosen => (double)chosen.Count(i => i == index)), comparisons: 3));
        MonteCarlo.AssertMean(variance, repeats.Select(chosen => Math.Pow(chosen.Count(i => i == 2) - 2.3, 2)), "variance");
    }

    [Fact]
    public void Weights_at_the_ends_of_the_range_are_resampled() =>
        Assert.All([double.MaxValue, double.Epsilon], weight => Assert.Equal([1, 1, 2, 2], Direct.Resample([0, weight, weight], 4, Resampling.Systematic, new Rng(1))));

    [Fact]
    public void Bad_weights_are_refused_with_the_cause()
    {
        var rng = new Rng(1);
        Assert.Contains("are zero", Assert.Throws<ArgumentException>("weights", () => Direct.Resample([0, 0], 2, Resampling.Systematic, rng)).Message);
        Assert.Contains("weights[1]", Assert.Throws<ArgumentException>("weights", () => Direct.Resample([1, double.NaN], 2, Resampling.Stratified, rng)).Message);
        Assert.Throws<ArgumentOutOfRangeException>("scheme", () => Direct.Resample([1], 2, (Resampling)9, rng));
        Assert.Contains("are zero", Assert.Throws<ArgumentException>(() => Direct.Importance(Target.Of((double _) => double.NegativeInfinity), Normal(0, 1), 9, rng)).Message);
        Assert.Contains("At the draw 3", Assert.Throws<ArgumentException>(() => Direct.Importance(Unnormalised, Proposal.Of(_ => 3.0, _ => double.NegativeInfinity), 9, rng)).Message);
    }

    private static Proposal<double> Normal(double mean, double sd)
    {
        double peak = LogDensities.Normal(0, 0, sd);
        return Proposal.Of(rng => rng.Normal(mean, sd), x => peak - (x - mean) * (x - mean) / (2 * sd * sd));
    }
}
