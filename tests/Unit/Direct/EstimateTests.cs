namespace Mcmc.Tests;

public class EstimateTests
{
    private const double MeanOfExp = Math.E - 1, VarianceOfExp = (Math.E * Math.E - 1) / 2 - MeanOfExp * MeanOfExp;

    [Fact]
    public void The_quarter_circle_gives_pi_and_its_interval_covers_95_times_in_100()
    {
        const int Repeats = 3000;
        var rng = new Rng(1);
        static double Dart(Rng rng) => double.Hypot(rng.Uniform(), rng.Uniform()) < 1 ? 4 : 0;
        Estimate[] estimates = [.. Enumerable.Range(0, Repeats).Select(_ => Estimate.Mean(Dart, 1000, rng))];
        MonteCarlo.AssertMean(Math.PI, estimates.Select(estimate => estimate.Value));
        MonteCarlo.AssertClose(0.95, estimates.Count(each => each.Lower < Math.PI && Math.PI < each.Upper) / (double)Repeats, Math.Sqrt(0.95 * 0.05 / Repeats), "coverage");
    }

    [Fact]
    public void A_small_case_matches_the_hand_calculation_even_far_from_zero()
    {
        Estimate estimate = Estimate.Mean([1e9 + 1, 1e9 + 2, 1e9 + 6]);
        Assert.Equal(1e9 + 3, estimate.Value);
        Assert.Equal(Math.Sqrt(7.0 / 3), estimate.StandardError, 1e-7);
        Assert.Equal(2.5758293, new Estimate(0, 1).Interval(0.99).Upper, 1e-7);
        Assert.Equal("1.5 (standard error 0.25, 95% from 1.01001 to 1.98999)", new Estimate(1.5, 0.25).ToString());
    }

    [Fact]
    public void Antithetic_pairs_lower_the_variance_of_a_monotone_function_and_double_that_of_a_symmetric_one()
    {
        // Cov(exp U, exp(1 - U)) = e - (e - 1)^2, so a pair is worth 62 independent draws.
        Estimates.AssertLaw(MeanOfExp, (VarianceOfExp + Math.E - MeanOfExp * MeanOfExp) / 2 / 200, rng => Estimate.Antithetic(u => Math.Exp(u[0]), 1, 200, rng));
        Estimates.AssertLaw(0.25, 1.0 / 48 / 200, rng => Estimate.Antithetic(u => Math.Abs(u[1] - 0.5), 2, 200, rng));
    }

    [Fact]
    public void A_control_variate_removes_the_variance_that_it_explains()
    {
        const double Covariance = 1 - MeanOfExp / 2;
        Estimates.AssertLaw(MeanOfExp, (VarianceOfExp - 12 * Covariance * Covariance) / 2000, rng =>
        {
            double[] u = [.. Vec.Init(2000, _ => rng.Uniform())];
            return Estimate.WithControls(u.Select(Math.Exp), (u, 0.5));
        });
    }

    [Fact]
    public void Controls_that_explain_everything_give_the_exact_answer_and_redundant_ones_do_no_harm()
    {
        var rng = new Rng(2);
        double[] u = [.. Vec.Init(50, _ => rng.Uniform())], squares = [.. u.Select(x => x * x)];
        Estimate estimate = Estimate.WithControls(
            u.Select(x => 1 + 2 * x + 3 * x * x), (u, 0.5), ([.. u.Select(x => 3 * x + 1)], 2.5), ([.. u.Select(_ => 0.1)], 0.1), (squares, 1.0 / 3));
        Assert.Equal(3, estimate.Value, 1e-12);
        Assert.InRange(estimate.StandardError, 0, 1e-12);
    }

    [Fact]
    public void Common_random_numbers_leave_only_the_variance_of_the_difference()
    {
        // Independent streams would give 1.1^2 + 1 in place of 0.1^2. The second function takes a draw more, and they stay in step.
        Estimates.AssertLaw(0.1, 0.01 / 500, rng => Estimate.Difference(r => 1.1 * r.Exponential(), r => r.Exponential() + 0 * r.Uniform(), 500, rng));
    }

    [Fact]
    public void Rao_Blackwellisation_lowers_the_variance_of_a_Gibbs_estimate()
    {
        // Each coordinate is an autoregression with coefficient r^2, and E[X | Y] = r Y has r^2 times the variance.
        const double R = 0.5, Variance = (1 + R * R) / (1 - R * R) / 1000;
        double sd = Math.Sqrt(1 - R * R);
        var sweep = Kernel.Gibbs(Lens.Identity<(double X, double Y)>(), (s, rng) => rng.Normal(R * s.Y, sd) is var x ? (x, rng.Normal(R * x, sd)) : s);
        Trace<(double X, double Y)> Run(Rng rng) => Sampler.Run(
            Target.Of(((double X, double Y) s) => -(s.X * s.X - 2 * R * s.X * s.Y + s.Y * s.Y) / (2 * sd * sd)),
            sweep, (0.0, 0.0), new RunOptions { Chains = 1, Warmup = 10, Seed = rng.Integer(int.MaxValue) });

        Trace<(double X, double Y)>[] runs = [.. Enumerable.Range(0, 150).Select(i => Run(new Rng(1, i)))];
        Estimates.AssertCalibrated(0, [.. runs.Select(run => Estimate.Mean(run, s => s.X))], Variance);
        Estimates.AssertCalibrated(0, [.. runs.Select(run => Estimate.Mean(run, s => R * s.Y))], R * R * Variance);
    }

    [Fact]
    public void The_mean_of_a_chain_that_has_not_mixed_carries_a_warning() =>
        Assert.NotNull(Estimate.Mean(Sampler.Run(Target.Of((double x) => -x * x / 2), Kernel.RandomWalk(0.01), 0.0), x => x).Warning);

    [Fact]
    public void Bad_input_is_refused_by_name()
    {
        var rng = new Rng(1);
        Assert.Contains("number 1 is NaN", Assert.Throws<ArgumentException>("values", () => Estimate.Mean([1, double.NaN])).Message);
        Assert.Throws<ArgumentException>("values", () => Estimate.Mean([1]));
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Estimate.Mean(r => r.Uniform(), 1, rng));
        Assert.Throws<ArgumentOutOfRangeException>("dimension", () => Estimate.Antithetic(u => 0, 0, 10, rng));
        Assert.Throws<ArgumentOutOfRangeException>("level", () => new Estimate(0, 1).Interval(95));
        Assert.Throws<ArgumentException>("controls[0]", () => Estimate.WithControls([1, 2, 3], ([1, 2], 0)));
        Assert.Throws<ArgumentException>("values", () => Estimate.WithControls([1, 2], ([1, 2], 0)));
    }
}
