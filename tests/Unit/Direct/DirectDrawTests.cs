using Gallery;

namespace Mcmc.Tests;

public class DirectDrawTests
{
    private static readonly Proposal<double> Standard = Proposal.Of(rng => rng.Normal(), x => LogDensities.Normal(x, 0, 1));

    [Fact]
    public void Inversion_draws_an_exponential_from_its_quantile_or_from_its_cdf_alone()
    {
        const double Rate = 2.5;
        Vec<double> given = Direct.InverseCdf(u => -Math.Log(1 - u) / Rate, 10_000, new Rng(1));
        Vec<double> found = Direct.InverseCdf(Direct.Quantile(x => 1 - Math.Exp(-Rate * x), lower: 0), 10_000, new Rng(1));
        MonteCarlo.AssertMean(1 / Rate, given);
        MonteCarlo.AssertMean(Math.Exp(-Rate), given.Select(x => x > 1 ? 1.0 : 0));
        Assert.All(given.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Theory]
    [InlineData(0, 1e-200)]
    [InlineData(-1e6, 1)]
    [InlineData(3e200, 1e200)]
    public void The_numerical_quantile_is_accurate_at_any_scale(double location, double scale)
    {
        Func<double, double> quantile = Direct.Quantile(x => 0.5 + Math.Atan((x - location) / scale) / Math.PI);
        Assert.All([0.001, 0.3, 0.9], u => Assert.Equal(Math.Tan(Math.PI * (u - 0.5)), (quantile(u) - location) / scale, 1e-8));
    }

    [Fact]
    public void The_numerical_quantile_lands_on_atoms_and_skips_gaps()
    {
        Func<double, double> quantile = Direct.Quantile(x => x < -3 ? 0 : x < 7 ? 0.25 : 1);
        Assert.Equal([-3, -3, 7, 7], new[] { 0.1, 0.25, 0.26, 1 }.Select(quantile));
        Assert.Equal(2, Direct.Quantile(x => x / 4, 2, 4)(0.3));
    }

    [Fact]
    public void A_function_that_is_no_cdf_is_refused_in_bounded_time()
    {
        Assert.Contains("rise to 1", Assert.Throws<ArgumentException>("cdf", () => Direct.Quantile(_ => 0.5)(0.7)).Message);
        Assert.Contains("fall to 0", Assert.Throws<ArgumentException>("cdf", () => Direct.Quantile(_ => 0.5)(0.3)).Message);
        Assert.Contains("NaN at 0", Assert.Throws<ArgumentException>("cdf", () => Direct.Quantile(_ => double.NaN)(0.3)).Message);
        Assert.Throws<ArgumentOutOfRangeException>("upper", () => Direct.Quantile(x => x, 1, 0));
        Assert.Throws<ArgumentException>("quantile", () => Direct.InverseCdf(u => Math.Log(-u), 1, new Rng(1)));
    }

    [Fact]
    public void A_change_of_variables_carries_the_draws_and_the_Jacobian()
    {
        Proposal<double> logNormal = Standard.Through(Bijection.Log);
        Estimates.AssertClose(Math.Exp(0.5), Estimate.Mean(logNormal.Draw, 50_000, new Rng(1)));
        Assert.Equal(LogDensities.LogNormal(2.5, 0, 1), logNormal.LogDensity(2.5), 1e-13);
        Assert.Equal(double.NegativeInfinity, logNormal.LogDensity(-1));
    }

    [Fact]
    public void Lehmers_generator_with_Box_Muller_gives_normals()
    {
        var lehmer = new Lehmer();
        Assert.Equal(1043618065, Math.Round(Vec.Init(10_000, _ => lehmer.NextDouble())[9999] * int.MaxValue));

        Rng rng = Rng.From(new Lehmer());
        Vec<double> normals = Vec.Init(50_000, _ => Math.Sqrt(-2 * Math.Log(rng.Uniform())) * Math.Cos(2 * Math.PI * rng.Uniform()));
        Assert.All([(1, 0.0), (2, 1.0), (3, 0.0), (4, 3.0)], moment => Estimates.AssertClose(moment.Item2, Estimate.Mean(normals.Select(x => Math.Pow(x, moment.Item1))), 4));
    }

    [Fact]
    public void Rejection_gives_the_known_acceptance_mean_and_variance()
    {
        RejectionSample<double> sample = Direct.Rejection(Rejection.TwoHumps, Rejection.Envelope, Math.Log(Rejection.Bound), 100_000, new Rng(1));
        Estimates.AssertClose(0.5107, sample.Acceptance);
        MonteCarlo.AssertMean(55, sample.Values);
        MonteCarlo.AssertMean(875, sample.Values.Select(x => (x - 55) * (x - 55)));
        Assert.Equal(3.91613, Enumerable.Range(0, 20_000).Max(i => Math.Exp(LogRatio(i / 100.0))), 1e-5);
        Estimates.AssertCalibrated(2 / Rejection.Bound, rng => Direct.Rejection(Rejection.TwoHumps, Rejection.Envelope, Math.Log(Rejection.Bound), 500, rng).Acceptance);
    }

    [Fact]
    public void A_bound_that_is_too_low_is_an_error_that_names_the_point()
    {
        double last = double.NaN;
        var watched = Target.Of((double x) => Rejection.TwoHumps.LogDensity(last = x));
        var error = Assert.Throws<ArgumentException>("logBound", () => Direct.Rejection(watched, Rejection.Envelope, Math.Log(3.9), 10_000, new Rng(1)));
        Assert.Contains(Text.Of(last), error.Message);
        Assert.True(LogRatio(last) > Math.Log(3.9));
    }

    [Fact]
    public void Rejection_that_cannot_end_stops_with_the_cause()
    {
        var point = Proposal.Of(_ => 0, _ => 0);
        string Failure(double logDensity) => Assert.Throws<ArgumentException>(() => Direct.Rejection(Target.Of((int _) => logDensity), point, 0, 1, new Rng(1))).Message;
        Assert.Contains("misses its support", Failure(double.NegativeInfinity));
        Assert.Contains("was -100", Failure(-100));
        Assert.Contains("target is NaN", Failure(double.NaN));
    }

    [Fact]
    public void The_gallery_example_shows_its_estimates_and_the_error()
    {
        using var output = new StringWriter();
        Assert.Equal(0, Examples.Run(["rejection"], output, output));
        Assert.Contains("The bound is too low", output.ToString());
        Assert.DoesNotContain("Warning", output.ToString());
    }

    private static double LogRatio(double x) => Rejection.TwoHumps.LogDensity(x) - Rejection.Envelope.LogDensity(x);

    private sealed class Lehmer : Random
    {
        private long _state = 1;

        public override double NextDouble() => (_state = _state * 16807 % int.MaxValue) / (double)int.MaxValue;
    }
}
