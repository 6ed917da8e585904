namespace Mcmc.Tests;

public class ParticleFilterTests
{
    private const double Persistence = 0.9;

    [Theory]
    [InlineData(Resampling.Systematic)]
    [InlineData(Resampling.Stratified)]
    [InlineData(Resampling.Multinomial)]
    public void The_filter_agrees_with_the_Kalman_filter_at_every_time(Resampling scheme)
    {
        double[] observations = Simulate(30);
        Assert.All(Filter(observations, new() { Particles = 10_000, Resampling = scheme, Seed = 1 }).Zip(Kalman(observations)), pair =>
        {
            (WeightedSample<double> sample, (double mean, double variance, double logLikelihood)) = pair;
            Estimates.AssertClose(mean, sample.Mean(x => x), comparisons: 90);
            Estimates.AssertClose(variance, sample.Mean(x => (x - mean) * (x - mean)), comparisons: 90);
            Estimates.AssertClose(logLikelihood, sample.LogEvidence, comparisons: 90);
        });
    }

    [Fact]
    public void The_likelihood_is_unbiased_with_few_particles()
    {
        double[] observations = Simulate(8);
        double exact = Kalman(observations).Last().LogLikelihood;
        MonteCarlo.AssertMean(1, Enumerable.Range(0, 3000).Select(seed => Math.Exp(Filter(observations, new() { Particles = 20, Seed = seed }).Last().LogEvidence.Value - exact)));
    }

    [Fact]
    public void Errors_stay_honest_long_after_the_first_families_have_died_out()
    {
        double[] observations = Simulate(150);
        (double mean, _, double logLikelihood) = Kalman(observations).Last();
        WeightedSample<double>[] runs = [.. Enumerable.Range(0, 100).Select(seed => Filter(observations, new() { Particles = 400, Seed = seed }).Last())];

        // The likelihood is unbiased, so its logarithm is low by half its variance.
        Estimates.AssertCalibrated(logLikelihood, [.. runs.Select(run => run.LogEvidence).Select(each => each with { Value = each.Value + each.StandardError * each.StandardError / 2 })]);
        Estimates.AssertCalibrated(mean, [.. runs.Select(run => run.Mean(x => x))]);
    }

    [Fact]
    public void The_filter_is_lazy_repeatable_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        IEnumerable<WeightedSample<int>> endless = Sampler.Filter(
            Enumerable.Repeat(0, int.MaxValue), rng => 1000 * rng.Integer(9), (state, t, _) => state + t, (_, _) => 0, new() { Particles = 10, Cancellation = stop.Token });
        Assert.Equal(endless.First().Values.Select(state => state + 1 + 2 + 3), endless.ElementAt(3).Values);
        Assert.Equal(1, endless.Count(_ => { stop.Cancel(); return true; }));
    }

    [Fact]
    public void An_observation_that_no_particle_explains_is_named()
    {
        static string Failure(double logLikelihood) => Assert.Throws<InvalidOperationException>(
            () => Sampler.Filter([0, 0, logLikelihood], _ => 7, (state, _, _) => state, (_, value) => value).Last()).Message;
        Assert.Contains("no particle can explain observation 2", Failure(double.NegativeInfinity));
        Assert.Contains("observation 2 is NaN at the state 7", Failure(double.NaN));
    }

    private static IEnumerable<WeightedSample<double>> Filter(double[] observations, ParticleOptions options) => Sampler.Filter(
        observations, rng => rng.Normal(), (x, _, rng) => Persistence * x + rng.Normal(), (x, y) => -((y - x) * (y - x) + Math.Log(2 * Math.PI)) / 2, options);

    private static double[] Simulate(int length)
    {
        (Rng rng, double x) = (new(5), 0);
        return [.. Vec.Init(length, _ => (x = Persistence * x + rng.Normal()) + rng.Normal())];
    }

    private static IEnumerable<(double Mean, double Variance, double LogLikelihood)> Kalman(double[] observations)
    {
        double mean = 0, variance = 0, logLikelihood = 0;
        foreach (double y in observations)
        {
            (mean, variance) = (Persistence * mean, Persistence * Persistence * variance + 1);
            logLikelihood += LogDensities.Normal(y, mean, Math.Sqrt(variance + 1));
            double gain = variance / (variance + 1);
            (mean, variance) = (mean + gain * (y - mean), (1 - gain) * variance);
            yield return (mean, variance, logLikelihood);
        }
    }
}
