using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.StagedMistakes;

namespace Mcmc.Tests;

public class ResearchKernelLaws
{
    private static readonly LawOptions Light = new() { Effort = 0.02 };
    private static readonly Transition<int> RingStep = RoundTheRing();

    [Fact]
    [Covers("Transition.PseudoMarginal")]
    public void Any_kernel_is_right_on_an_estimated_target()
    {
        Transition<double> asksAgain = Walk((_, _, r) => r).Through(Bijection.Affine(0.1, 0.7));
        foreach (Transition<double> kernel in new[] { Kernel.RandomWalk(2), Kernel.Slice(), asksAgain, Kernel.RandomWalk(2).Then(Kernel.RandomWalk(0.5)) })
        {
            Laws.Check(kernel.PseudoMarginal(), EstimateMistakes.Noisy, Light).ThrowUnlessPassed();
        }
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    [Covers("Kernel.ParticleGibbs")]
    public void Particle_Gibbs_is_exactly_reversible(int particles, bool samplesAncestors)
    {
        Transition<Vec<int>> kernel = ParticleMistakes.BuiltIn(
            null, samplesAncestors ? (from, _, to) => Math.Log(ParticleMistakes.Chance(from, to)) : null, particles);
        Laws.DetailedBalance(kernel, ParticleMistakes.Paths, Light).ThrowUnlessPassed();
        if (particles == 2)
        {
            Laws.Exact(kernel, ParticleMistakes.Paths.Target, ParticleMistakes.Paths.States).DetailedBalance.ThrowUnlessPassed();
        }
    }

    [Fact]
    [Covers("Kernel.Stretch", "Kernel.DifferentialEvolution", "Transition.EachWalker")]
    public void Ensemble_moves_keep_their_claims()
    {
        var light = new LawOptions { Effort = 0.005 };
        Laws.Check(Kernel.Stretch(), Reference.Suiting(Kernel.Stretch(), dimension: 2), light).ThrowUnlessPassed();
        Reference<Ensemble<Vec<double>>> skewed = Reference.Vector(TargetShape.Skewed).ForWalkers(5);
        Laws.Check(Kernel.DifferentialEvolution(), skewed, Light).ThrowUnlessPassed();
        Laws.Check(Kernel.Mala().EachWalker(), skewed, Light with { Warmup = 50 }).ThrowUnlessPassed();
        Laws.Stationarity(Kernel.Stretch().Tempered(new() { Powers = [0.5, 1] }), skewed, Light).ThrowUnlessPassed();
    }

    [Fact]
    [Covers("Kernel.EnsembleMove")]
    public void A_sweep_of_the_walkers_runs_backwards_exactly()
    {
        var step = Kernel.EnsembleMove<int>("Difference", (x, others, rng) => ((x + 5 + (rng.Bernoulli(0.5) ? 1 : -1) * ((1 + others[0]) % 3)) % 5, 0));
        IEnumerable<Ensemble<int>> states = Enumerable.Range(0, 125).Select(code => new Ensemble<int>([code % 5, code / 5 % 5, code / 25]));
        Laws.Exact(step, Ring.Target.ForWalkers(), states).Reversal.ThrowUnlessPassed();
    }

    [Fact]
    [Covers("Transition.Collapsed")]
    public void A_collapsed_sweep_and_its_palindrome_keep_their_claims()
    {
        Transition<Three> sweep = XGivenZ.Collapsed(Y, DrawY).Then(Kernel.Gibbs(Z, (s, rng) => rng.Normal(s.Y, 1)));
        Laws.Check(sweep, Chain, Hold.Quick).ThrowUnlessPassed();
        Laws.Check(sweep.Palindrome(), Chain, Hold.Quick).ThrowUnlessPassed();
        Laws.Check(Kernel.Slice().Within(X).Collapsed(Y, DrawY, Marginal(2)), Chain, Hold.Quick).ThrowUnlessPassed();
    }

    [Fact]
    [Covers("Transition.DelayedAcceptance")]
    public void Delayed_acceptance_is_exact_on_a_poor_surrogate()
    {
        Laws.Exact(RingStep.Repeat(2).DelayedAcceptance(Target.Of((int i) => -0.7 * i)), Ring.Target, Ring.States).DetailedBalance.ThrowUnlessPassed();
        Transition<double> screened = Kernel.Slice().DelayedAcceptance(Target.Of((double x) => -Math.Abs(x - 1)));
        Laws.Check(screened, Gamma, Light).ThrowUnlessPassed();
        Laws.Check(screened.Tempered(TemperingMistakes.Ladder), TemperingMistakes.Posterior, Light).ThrowUnlessPassed();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [Covers("Kernel.DelayedRejection")]
    public void Delayed_rejection_is_exact_for_proposals_that_read_the_whole_path(int stages)
    {
        // State 5 is outside the support.
        static double[] Chances(Vec<int> path) => [.. Enumerable.Range(0, 6).Select(y => 1.0 + (y * path.Length + path[0] + 2 * path[^1]) % 4)];
        var kernel = Kernel.DelayedRejection<int>(
            stages, (path, rng) => rng.Categorical(Chances(path)), (path, y) => Math.Log(Chances(path)[y] / Chances(path).Sum()));
        Laws.Exact(kernel, Ring.Target, Ring.States).DetailedBalance.ThrowUnlessPassed();
    }

    [Fact]
    [Covers("Kernel.SkewMetropolis")]
    public void Skew_Metropolis_has_skew_balance_and_a_reversal_but_no_detailed_balance()
    {
        static (int, int) Turn((int I, int V) s) => (s.I, -s.V);
        static double Far(int direction) => direction > 0 ? 0.3 : 0.6;
        var kernel = Kernel.SkewMetropolis<(int I, int V)>(
            (s, _, rng) => ((s.I + 10 + s.V * (rng.Bernoulli(Far(s.V)) ? 2 : 1)) % 5, s.V),
            Turn,
            (from, to) => Math.Log(((to.I - from.I) * from.V + 10) % 5 == 2 ? Far(from.V) : 1 - Far(from.V)));
        Reference<(int, int)> pairs = Ring.Zip(MomentumMistakes.Directions);
        ExactLaws<(int, int)> exact = Laws.Exact(kernel, pairs.Target, pairs.States);
        exact.SkewBalance(Turn).ThrowUnlessPassed();
        exact.Reversal.ThrowUnlessPassed();
        Hold.Fails(exact.DetailedBalance);
        Laws.SkewBalance(kernel, Turn, pairs, Light).ThrowUnlessPassed();
        Hold.Fails(Laws.SkewBalance(kernel, s => ((s.Item1 + 1) % 5, s.Item2), pairs, Light), "not its own inverse");
    }

    [Fact]
    [Covers("Kernel.Lift")]
    public void A_hidden_direction_composes_with_other_kernels()
    {
        var guided = Kernel.SkewMetropolis<(double, int)>((s, _, rng) => MomentumMistakes.Stride(s, 0.5, rng), MomentumMistakes.Turn);
        Transition<double> lifted = Kernel.Lift(guided, MomentumMistakes.Directions.Target, MomentumMistakes.Directions.Draw);
        Laws.Check(lifted, Gamma, Hold.Quick).ThrowUnlessPassed();
        Laws.Check(lifted.Within(A).Then(DrawB(0.8)), Correlated(0.8), Light).ThrowUnlessPassed();
        Laws.Check(lifted.Tempered(TemperingMistakes.Ladder), TemperingMistakes.Posterior, Light).ThrowUnlessPassed();
        Assert.Contains("hidden", Assert.Throws<ArgumentException>(() => lifted.Palindrome().DelayedAcceptance(Gamma.Target)).Message);
    }

    [Fact]
    [Covers("Kernel.CrankNicolson")]
    public void Crank_Nicolson_is_right_on_any_target_and_at_any_power()
    {
        Mat covariance = Mat.Init(3, 3, (i, j) => i == j ? 2 : 0.5);
        Laws.Check(Kernel.CrankNicolson([0.5, 0, 1], covariance), Light with { Warmup = 100 }).ThrowUnlessPassed();
        Laws.Check(Kernel.CrankNicolson([0.5, 0, 1], covariance, 0.4).Tempered(TemperingMistakes.Ladder), Light).ThrowUnlessPassed();
    }

    [Fact]
    [Covers("Kernel.AugmentBy")]
    public void Nuts_is_right_inside_an_augmentation()
    {
        static double DrawWait(Vec<double> x, Rng rng) => rng.Exponential(1 + x[0] * x[0]);
        Reference<Vec<double>> plane = Reference.Vector(TargetShape.Gaussian);
        Laws.Check(Kernel.Augment(Kernel.Nuts(), DrawWait, (x, u) => Math.Log(1 + x[0] * x[0]) - (1 + x[0] * x[0]) * u), plane, Light).ThrowUnlessPassed();

        var (state, wait) = (Lens.First<Vec<double>, double>(), Lens.Second<Vec<double>, double>());
        var conditional = Target.Define<(Vec<double>, double)>(s => Dist.Exponential(1 + s[state][0] * s[state][0]).LogDensity(s[wait]));
        Laws.Check(Kernel.AugmentBy(Kernel.Nuts().Within(state), DrawWait, conditional), plane, Light).ThrowUnlessPassed();
    }

    [Fact]
    public void A_defined_target_stays_right_where_its_part_changes_length()
    {
        var (size, vector) = (Lens.First<double, Vec<double>>(), Lens.Second<double, Vec<double>>());

        // The term in the other part is written to differ from one length to the next, by nothing.
        var target = Target.Define<(double, Vec<double>)>(s => s[vector].Length is var n
            ? Dist.Normal(0, 1).LogDensity(s[size]) + n * (s[size] * s[size] + 1) / (s[size] * s[size] + 1) - n
                + n * Math.Log(0.4) + Expr.Sum(Dist.Normal(0, 1).LogDensity(s[vector]))
            : 0);
        var reference = Reference.Of(target, rng => (rng.Normal(), Growing.Draw(rng)));
        Transition<Vec<double>> inTwo = Kernel.Mala().Within(Mcmc.Case.Where<Vec<double>>("two", x => x.Length == 2));
        Laws.Stationarity(BirthAndDeath().Then(inTwo).Within(vector), reference, Hold.Quick).ThrowUnlessPassed();
        Laws.DetailedBalance(BirthAndDeath().Within(vector), reference, Hold.Quick).ThrowUnlessPassed();
    }
}
