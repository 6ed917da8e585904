using Mcmc.Testing;
using static Mcmc.Tests.Examples;
using static Mcmc.Tests.StagedMistakes;

namespace Mcmc.Tests;

public class PowerAndBlameTests
{
    private static readonly Transition<Three> RedrawY = Kernel.Gibbs(Y, DrawY);

    [Fact]
    public void A_kernel_that_never_moves_has_not_passed()
    {
        Model sharp = Model.Define(m => m.Observe("y", Dist.Normal(m.Sample("mu", Dist.Normal(0, 1)), 1e-4), 0.5));
        Transition<ModelPoint> frozen = Kernel.Hmc(new() { StepSize = 1, LeapfrogSteps = 2 }).Within(sharp.Block());
        Verdict[] verdicts =
        [
            Laws.TwoSample(frozen, sharp, new() { Effort = 0.001 }),
            Laws.Ranks(Kernel.Identity<double>(), Mean, new() { Effort = 0.01 }),
            Laws.DetailedBalance(Kernel.Identity<double>(), Normal, new() { Effort = 0.01 }),
            Laws.Exact(Kernel.Identity<int>(), Ring.Target, Ring.States).Stationarity,
        ];
        Assert.All(verdicts, verdict => Assert.Equal((true, false, false), (verdict.Holds, verdict.HadPower, verdict.Passed)));
        Assert.All(verdicts, verdict => Assert.Contains("is untested", Assert.Throws<LawException>(verdict.ThrowUnlessPassed).Message));
    }

    [Fact]
    public void A_part_that_never_moves_is_named_though_the_others_do()
    {
        Verdict sweep = Laws.Stationarity(DrawA(0.5).Then(Kernel.RandomWalk(1e12).Within(B)), Correlated(0.5), new() { Effort = 0.01 });
        Verdict posterior = Laws.TwoSample(y => DrawMean(y).Then(Kernel.RandomWalk(1e12)), Mean, new() { Effort = 0.01 });
        Assert.All([sweep, posterior], verdict =>
            Assert.True(verdict is { Holds: true, HadPower: false } && $"{verdict}".Contains("RandomWalk(scale 1E+12) never moved")));
    }

    [Fact]
    public void A_right_collapsed_draw_is_not_blamed_for_another_step()
    {
        Transition<Three> wrongZ = Kernel.Gibbs(Z, (s, rng) => rng.Normal(s.Y, 1.2)), wrongY = Kernel.Gibbs(Y, (s, rng) => DrawY(s, rng) + 0.2);
        Assert.Equal(wrongZ, Laws.Check(XGivenZ.Then(RedrawY).Then(wrongZ), Chain, Hold.Quick).Culprit);
        Assert.Equal(wrongZ, Laws.Check(wrongZ.Then(XGivenZ).Then(RedrawY), Chain, Hold.Quick).Culprit);
        Assert.Equal(wrongY, Laws.Check(XGivenZ.Then(wrongY), Chain, Hold.Quick).Culprit);
    }

    [Fact]
    public void A_collapsed_draw_that_is_not_joined_to_its_redraw_gets_advice()
    {
        Transition<Three> sweep = XGivenZ.Then(RedrawY).Then(Kernel.Gibbs(Z, (s, rng) => rng.Normal(s.Y, 1)));
        Verdict verdict = Laws.Check(sweep, Chain, Hold.Quick);
        Hold.Fails(verdict, "reversal", "by Collapsed");
        Assert.Equal(sweep, verdict.Culprit);
    }

    [Fact]
    public void A_right_sweep_is_not_blamed_for_lacking_detailed_balance()
    {
        Transition<Point> sweep = DrawA(0.8).Then(DrawB(0.8)).Named("sweep"), wrong = Kernel.Gibbs(A, (s, rng) => Given(s.B, 0.8, rng) + 0.3);
        Assert.Equal(wrong, Laws.DetailedBalance(Kernel.Cycle(sweep, wrong, sweep.Reversed), Correlated(0.8), Hold.Quick).Culprit);
    }

    [Fact]
    public void Right_kernels_are_not_blamed_for_the_operator_around_them()
    {
        Transition<double> kernel = Kernel.RandomWalk(1).Then(Kernel.Slice()).Through(Bijection.Of<double, double>("Log", Math.Log, Math.Exp, _ => 0));
        Verdict verdict = Laws.Stationarity(kernel, Gamma, Hold.Quick);
        Hold.Fails(verdict, "Every part fails inside Through(Log)");
        Assert.Equal(kernel, verdict.Culprit);
    }

    [Fact]
    public void The_matrix_of_a_composition_is_found_where_its_branches_are_too_many_to_walk()
    {
        Transition<int> step = RoundTheRing(), draw = Kernel.Enumerate(0, 1, 2, 3, 4);
        FiniteChain one = Laws.Exact(step, Ring.Target, Ring.States).Chain;
        ExactLaws<int> exact = Laws.Exact(Kernel.Mix((3, step.Repeat(15).Then(step.Repeat(15))), (1, draw)), Ring.Target, Ring.States);
        Assert.Equal(0.75 * one.Repeat(30)[0, 4] + 0.25 * 5 / 15, exact.Chain[0, 4], 1e-12);
    }

    [Fact]
    public void A_stale_density_that_misleads_the_next_part_is_still_seen()
    {
        var stale = new Custom<int>(() => (at, rng) => at.MoveTo(rng.Categorical([1, 2, 3, 4, 5]), 0));
        Hold.Fails(Laws.Exact(stale.Then(RoundTheRing().Repeat(5)), Ring.Target, Ring.States).Stationarity);
    }
}
