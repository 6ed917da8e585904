using Mcmc.Testing;
using static Mcmc.Tests.Examples;

namespace Mcmc.Tests;

public class VerdictTests
{
    private static readonly Transition<double> Biased = Walk((_, _, r) => 1.3 * r);

    [Fact]
    public void A_verdict_depends_on_the_seed_and_not_on_the_threads()
    {
        Verdict Judge(long seed, int threads) => Laws.DetailedBalance(Biased, Normal, new() { Seed = seed, Threads = threads });
        Assert.Equal(Judge(7, 1), Judge(7, 3));
        Assert.NotEqual(Judge(7, 1).Reason, Judge(8, 1).Reason);
        Hold.Fails(Judge(7, 2), "Detailed balance fails for Walk on N(0, 1)", "standard errors", "Seed 7.");
        Assert.Equal(Judge(7, 1), Assert.Throws<LawException>(Judge(7, 1).ThrowIfFailed).Verdict);
    }

    [Fact]
    public void The_smallest_failing_part_is_named()
    {
        Transition<Point> wrong = Biased.Within(B);
        Verdict verdict = Laws.Stationarity(DrawA(0.5).Then(Kernel.Mix(Kernel.Slice(1), Biased).Within(B)), Correlated(0.5), new() { Effort = 0.3 });
        Hold.Fails(verdict, "The smallest part that fails is Within(B) > Walk.");
        Assert.Equal(wrong, verdict.Culprit);
    }

    [Fact]
    public void Faults_fail_in_plain_words()
    {
        Hold.Fails(Laws.Stationarity(Kernel.Of<double>("Fussy", (x, _, _) => x < 3 ? x : throw new InvalidOperationException("too far")), Normal), "Fussy threw InvalidOperationException: too far");
        Hold.Fails(Laws.Stationarity(Kernel.Of<double>("Free", (x, _, rng) => x + rng.Normal()), Gamma), "left the support");
        Hold.Fails(Laws.Mixing(Kernel.Of<double>("Void", (_, _, _) => double.NaN), Normal), "NaN");
        Hold.Fails(Laws.Stationarity(Kernel.Of<double>("Void", (_, _, _) => double.NaN), Reference.Of(Target.Of((double _) => 0.0), rng => rng.Uniform())), "gave NaN for x");
        Hold.Fails(Laws.Stationarity(Kernel.RandomWalk(1), Reference.Of(Gamma.Target, rng => rng.Normal())), "The draw and the target disagree");
        Hold.Fails(Laws.Check(Kernel.VectorRandomWalk(1, Mat.Identity(2))), "When it was started", "2 x 2");
    }

    [Fact]
    public void A_kernel_that_never_moves_passes_balance_but_not_the_whole_check()
    {
        Verdict balance = Laws.DetailedBalance(Kernel.Identity<double>(), Normal, Hold.Quick);
        Assert.True(balance.Holds);
        Assert.Contains("never moved", balance.ToString());
        Hold.Fails(Laws.Check(Kernel.Identity<double>(), Hold.Quick), "never moved");
        Hold.Fails(Laws.Check(Kernel.Identity<int>()), "never moved");
    }

    [Fact]
    public void Mixing_sees_a_chain_stuck_in_a_mode_and_one_that_is_periodic()
    {
        Reference<double> modes = Reference.Of(Target.Of((double x) => -Math.Pow(Math.Abs(x) - 20, 2) / 2), rng => rng.Normal(rng.Bernoulli(0.5) ? 20 : -20, 1));
        Hold.Fails(Laws.Mixing(Kernel.RandomWalk(1), modes), "remembers its start");
        Hold.Fails(Laws.Mixing(Kernel.Of<double>("Flip", (x, _, rng) => -Math.Sign(x) * Math.Abs(rng.Normal())), Normal, new() { Steps = 3 }), "After 4 steps");
    }

    [Fact]
    public void A_kernel_is_tested_at_its_first_settings_unless_it_is_warmed_up()
    {
        Reference<double> wide = Reference.Of(Target.Of((double x) => -x * x / 2e6), rng => 1000 * rng.Normal());
        Assert.False(Laws.Mixing(Kernel.RandomWalk(), wide, Hold.Quick).Holds);
        Laws.Mixing(Kernel.RandomWalk(), wide, Hold.Quick with { Warmup = 500 }).ThrowIfFailed();
        Laws.Check(Kernel.RandomWalk().Then(Kernel.Slice()).Palindrome(), Normal, Hold.Quick with { Warmup = 20 }).ThrowIfFailed();
    }

    [Fact]
    public void A_statistic_of_the_users_own_sees_what_the_columns_do_not()
    {
        Transition<double> rounding = Kernel.Of<double>("Round", (_, _, rng) => (rng.Integer(1 << 20) + 0.5) / (1 << 20));
        Laws.Stationarity(rounding, Flat, Hold.Quick).ThrowIfFailed();
        Hold.Fails(Laws.Stationarity(rounding, Flat.WithStatistic("the low digits", x => x * (1 << 20) % 1), Hold.Quick), "the low digits");
    }

    [Fact]
    public void States_with_no_numbers_are_told_apart()
    {
        Reference<string> words = Reference.Of(Target.Of((string _) => 0.0), rng => rng.Bernoulli(0.5) ? "heads" : "tails");
        Hold.Fails(Laws.Stationarity(Kernel.Of<string>("Loaded", (_, _, rng) => rng.Bernoulli(0.6) ? "heads" : "tails"), words, Hold.Quick), "heads");
    }

    [Fact]
    public void A_Gibbs_sweep_on_a_posterior_passes_every_posterior_law_and_a_wrong_part_is_named()
    {
        Generative<Point, double> model = Generative.Of(
            rng => new Point(rng.Normal(), rng.Normal()),
            (s, rng) => s.A + s.B + rng.Normal(),
            y => Target.Of((Point s) => -(s.A * s.A + s.B * s.B + Math.Pow(y - s.A - s.B, 2)) / 2)).WithStatistic("the residual", (s, y) => y - s.A - s.B);
        static Func<double, Transition<Point>> Sweep(double sd) => y => Kernel.Slice().Within(B).Then(Kernel.Gibbs(A, (s, rng) => rng.Normal((y - s.B) / 2, sd)));
        Func<Func<double, Transition<Point>>, Generative<Point, double>, LawOptions, Verdict>[] laws = [Laws.TwoSample, Laws.Geweke, Laws.Ranks, Laws.Calibration];
        Assert.All(laws, law =>
        {
            LawOptions options = Hold.Quick with { Warmup = 15 };
            law(Sweep(Math.Sqrt(0.5)), model, options).ThrowIfFailed();
            Hold.Fails(law(Sweep(1.5), model, options));
        });
        Assert.Equal("Gibbs(A)", Laws.TwoSample(Sweep(1), model, Hold.Quick).Culprit?.Name);
    }

    [Fact]
    public void Hidden_replicas_are_refused_where_they_have_no_exact_draws()
    {
        Transition<double> tempered = Kernel.RandomWalk(1).Tempered(new() { Rungs = 2 });
        Assert.Contains("hidden replicas", Assert.Throws<ArgumentException>(() => Laws.Check(tempered, Normal)).Message);
        Assert.Throws<ArgumentException>(() => Laws.Ranks(tempered, Mean));
        Laws.Calibration(tempered, Mean, Hold.Quick with { Warmup = 100 }).ThrowIfFailed();
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        Assert.Equal("Effort", Assert.Throws<ArgumentOutOfRangeException>(() => new LawOptions { Effort = 0 }).ParamName);
        Assert.Equal("Level", Assert.Throws<ArgumentOutOfRangeException>(() => new LawOptions { Level = double.NaN }).ParamName);
        Assert.Equal("Steps", Assert.Throws<ArgumentOutOfRangeException>(() => new LawOptions { Steps = 0 }).ParamName);
        Assert.Contains("Point", Assert.Throws<ArgumentException>(() => Laws.Check(DrawA(0.5))).Message);
        Assert.Throws<NotSupportedException>(() => Laws.Reversal(Kernel.Of<double>("Mine", (x, _, _) => x), Normal));
    }
}
