using Mcmc.Testing;

namespace Mcmc.Tests;

public class WorkedChainTests
{
    [Fact]
    public void The_autoregression_is_reversible_and_forgets_at_its_known_rate()
    {
        Transition<double> kernel = Kernel.Of<double>("AR(1)", (x, _, rng) => Examples.Given(x, 0.9, rng), isReversible: true);
        Laws.DetailedBalance(kernel, Examples.Normal, Hold.Quick).ThrowIfFailed();

        // 0.9^5 = 0.59 and 0.9^7 = 0.48.
        Assert.False(Laws.Mixing(kernel, Examples.Normal, new() { Steps = 5, Effort = 4 }).Holds);
        Laws.Mixing(kernel, Examples.Normal, new() { Steps = 7 }).ThrowIfFailed();

        var rng = new Rng(1);
        MonteCarlo.AssertMean(Math.Pow(0.9, 5), Enumerable.Range(0, 5000).Select(seed =>
            rng.Normal() is var x ? x * Sampler.Stream(Examples.Normal.Target, kernel, x, new() { Warmup = 0, Seed = seed + 2 }).ElementAt(4) : 0));
    }

    [Fact]
    public void A_sweep_keeps_the_three_by_three_Potts_model()
    {
        static int Unlike(Vec<int> x) => Enumerable.Range(0, 9).Sum(i => (i % 3 < 2 && x[i] != x[i + 1] ? 1 : 0) + (i < 6 && x[i] != x[i + 3] ? 1 : 0));
        Vec<int>[] states = [.. Enumerable.Range(0, 19_683).Select(code => Vec.Init(9, i => code / (int)Math.Pow(3, i) % 3))];
        var space = new FiniteSpace<Vec<int>>(Target.Of((Vec<int> x) => -0.8 * Unlike(x)), states);
        Assert.Equal(4.45994, -Math.Log(space.Probabilities[0]), 1e-5);
        Assert.Equal(5.34673, states.Select((x, i) => Unlike(x) * space.Probabilities[i]).Sum(), 1e-5);
        Laws.Check(Kernel.Enumerate(0, 1, 2).EachSite(), Reference.Finite(space.Target, states), new() { Effort = 0.02 }).ThrowIfFailed();
    }
}
