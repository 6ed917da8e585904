using Mcmc.Testing;

namespace Mcmc.Tests;

public class ExactTests
{
    private static readonly Target<int> Uniform = Target.Of((int _) => 0.0);
    private static readonly Transition<int> Flip = Kernel.Metropolis<int>((i, _) => 1 - i);
    private static readonly Vec<int>[] TwoBits = [[0, 0], [0, 1], [1, 0], [1, 1]];

    [Fact]
    public void The_matrix_is_the_one_worked_by_hand()
    {
        ExactLaws<int> exact = Laws.Exact(Flip, Target.Of((int i) => Math.Log(1 + 3 * i)), [0, 1]);
        OperatorLaws.AssertSame(new[,] { { 0, 1 }, { 0.25, 0.75 } }, exact.Chain.Matrix);
        Assert.True(exact.Stationarity.Holds && exact.DetailedBalance.Holds && exact.Ergodicity.Holds);
    }

    [Fact]
    public void An_error_of_a_billionth_is_found_and_the_pair_and_part_named()
    {
        Transition<int> biased = Kernel.Of<int>("Biased", (i, _, rng) => i < 2 || !rng.Bernoulli(i == 2 ? 0.5 : 0.5 + 1e-9) ? i : 5 - i);
        ExactLaws<int> exact = Laws.Exact(Kernel.Mix(Kernel.Enumerate(0, 1, 2, 3), biased.Repeat(1)), Uniform, [0, 1, 2, 3]);
        Hold.Fails(exact.DetailedBalance, "pair is 2 and 3", "smallest part that fails is Repeat(1) > Biased");
        Hold.Fails(exact.Stationarity, "worst pair");
    }

    [Fact]
    public void A_cycle_of_sure_flips_is_not_ergodic()
    {
        ExactLaws<Vec<int>> exact = Laws.Exact(Flip.EachSite(), Target.Of((Vec<int> _) => 0.0), TwoBits);
        exact.Stationarity.ThrowIfFailed();
        Hold.Fails(exact.Ergodicity, "never go from [0, 0] to [0, 1]");
        Hold.Fails(Laws.Exact(Flip, Uniform, [0, 1]).Ergodicity, "multiple of 2");
    }

    [Fact]
    public void Weights_that_depend_on_the_state_need_their_correction()
    {
        static double Chance(int i) => i == 0 ? 0.9 : 0.1;
        ExactLaws<int> plain = Laws.Exact(Kernel.Of<int>("Plain", (i, _, rng) => rng.Bernoulli(Chance(i)) ? 1 - i : i), Uniform, [0, 1]);
        ExactLaws<int> corrected = Laws.Exact(Kernel.MixByState((Chance, Flip), (i => 1 - Chance(i), Kernel.Identity<int>())), Uniform, [0, 1]);
        Assert.Equal(0.1, plain.Chain.Stationary[0], 1e-12);
        Assert.Equal(0.5, corrected.Chain.Stationary[0], 1e-12);
    }

    [Fact]
    public void A_Gibbs_sweep_is_not_balanced_and_its_palindrome_is()
    {
        Transition<Vec<int>> sweep = Kernel.Enumerate(0, 1).EachSite();
        Target<Vec<int>> coupled = Target.Of((Vec<int> x) => x[0] == x[1] ? 1.0 : 0);
        ExactLaws<Vec<int>> exact = Laws.Exact(sweep, coupled, TwoBits);
        Assert.Equal((true, false, true), (exact.Stationarity.Holds, exact.DetailedBalance.Holds, exact.Reversal.Holds));
        Laws.Exact(sweep.Palindrome(), coupled, TwoBits).DetailedBalance.ThrowIfFailed();
    }

    [Fact]
    public void What_cannot_be_walked_is_refused()
    {
        Refused("continuous draw", (i, rng) => rng.Uniform() < 0.5 ? 1 - i : i);
        Refused("to 2, which is not in the list", (i, _) => i + 1);
        Refused("too many branches", (_, rng) => rng.Integer(5_000_000) % 2);
        Refused("too many branches", (_, rng) => Enumerable.Range(0, int.MaxValue).First(_ => !rng.Bernoulli(0.5)) % 2);
        Assert.Contains("twice", Assert.Throws<ArgumentException>(() => Laws.Exact(Flip, Uniform, [0, 1, 0])).Message);
        Assert.Throws<ArgumentException>(() => Laws.Exact(Flip, Uniform, []));
    }

    [Fact]
    public void A_memory_between_steps_is_refused()
    {
        var outside = new Rng(1);
        Refused("memory", (_, _) => outside.Integer(2));
        Refused("memory", new Custom<int>(() =>
        {
            int steps = 0;
            return (at, _) => at.MoveTo(++steps > 100 ? 0 : 1 - at.State);
        }));

        Refused("memory", new Custom<int>(() =>
        {
            int steps = 0;
            return (at, _) => at.MoveTo(steps++ % 2);
        }));

        // This one forgets whenever it is moved from outside, as a kernel with a momentum does.
        Refused("memory", new Custom<int>(() =>
        {
            long seen = -1;
            return (at, rng) =>
            {
                at.MoveTo(rng.Bernoulli(seen == at.Version ? 0.9 : 0.5) ? 1 - at.State : at.State);
                seen = at.Version;
            };
        }));
    }

    [Fact]
    public void A_kernel_that_throws_or_leaves_the_support_fails()
    {
        ExactLaws<int> throwing = Laws.Exact(Flip.Then(Kernel.Of<int>("Divide", (i, _, _) => 1 / i)), Uniform, [0, 1]);
        Hold.Fails(throwing.Stationarity, "Cycle > Divide threw DivideByZeroException");
        Assert.Throws<LawException>(() => throwing.Chain);
        Target<int> half = Target.Of((int i) => Math.Log(i));
        Hold.Fails(Laws.Exact(Kernel.Of<int>("Always", (i, _, _) => 1 - i), half, [0, 1]).Stationarity, "leaves the support");
        Laws.Exact(Flip, half, [0, 1]).Ergodicity.ThrowIfFailed();
    }

    private static void Refused(string words, Func<int, Rng, int> step) => Refused(words, Kernel.Of<int>("Mine", (i, _, rng) => step(i, rng)));

    private static void Refused(string words, Transition<int> kernel) =>
        Assert.Contains(words, Assert.Throws<ArgumentException>(() => Laws.Exact(kernel, Uniform, [0, 1])).Message);
}
