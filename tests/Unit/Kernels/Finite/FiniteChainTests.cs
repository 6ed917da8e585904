namespace Mcmc.Tests;

public class FiniteChainTests
{
    private static readonly Mat Four = new[,] { { 0.8, 0.1, 0, 0.1 }, { 0.05, 0.9, 0.05, 0 }, { 0, 0.05, 0.9, 0.05 }, { 0.1, 0, 0.1, 0.8 } };

    [Fact]
    public void The_four_state_chain_has_its_known_values()
    {
        var chain = new FiniteChain(Four);
        Assert.True(chain.IsIrreducible && chain.IsErgodic && chain.IsReversible);
        AssertClose([1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0], chain.Stationary);
        AssertClose([6, 3, 3, 6], chain.MeanReturnTimes);
        AssertClose([1, 0.878078, 0.85, 0.671922], chain.Eigenvalues.Select(value => value.Real), 1e-6);
        Assert.Equal(1 - 0.878078, chain.SpectralGap, 1e-6);
        Assert.Equal((7, 31), (chain.MixingTime(), chain.MixingTime(0.01)));
        Assert.True(chain.TotalVariation(6) > 0.25 && chain.TotalVariation(7) <= 0.25);
        AssertClose(chain.Stationary, chain.Distribution(0, long.MaxValue));
        AssertClose([0.655, 0.17, 0.015, 0.16], chain.Distribution(0, 2));
        AssertClose(chain.Repeat(3).Matrix.Span.ToArray(), chain.Then(chain).Then(chain).Matrix.Span.ToArray());

        var lazy = new FiniteChain(Mat.Init(4, 4, (i, j) => (i == j ? 0.9 : 0) + 0.1 * Four[i, j]));
        Assert.Equal((70, 328), (lazy.MixingTime(), lazy.MixingTime(0.01)));
    }

    [Fact]
    public void A_bad_matrix_is_refused_by_its_row()
    {
        static string Refusal(Mat matrix) => Assert.Throws<ArgumentException>(() => new FiniteChain(matrix)).Message;
        Assert.Contains("Row 0 of matrix must sum to 1, but sums to 1.1.", Refusal(Mat.Init(4, 4, (i, j) => i + j == 0 ? 0.9 : Four[i, j])));
        Assert.Contains("element 1 is -0.5", Refusal(new[,] { { 1.5, -0.5 }, { 0, 1 } }));
        Assert.Contains("NaN", Refusal(new[,] { { double.NaN } }));
        Assert.Contains("1 x 2", Refusal(new[,] { { 0.5, 0.5 } }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new FiniteChain(Four).Distribution(4, 1));
    }

    [Fact]
    public void Classes_are_found_with_their_recurrence_and_period()
    {
        var chain = new FiniteChain(new[,] { { 0, 0.5, 0, 0.5 }, { 0, 0, 1, 0 }, { 0, 1, 0, 0 }, { 0, 0, 0, 1 } });
        Assert.Equal([("[0]", false, 0), ("[1, 2]", true, 2), ("[3]", true, 1)], chain.Classes.Select(each => (each.States.ToString(), each.IsRecurrent, each.Period)));
        Assert.Equal((false, true, 2, 0.0), (chain.IsRecurrent(0), chain.IsRecurrent(2), chain.Period, chain.SpectralGap));
        Assert.Equal([double.PositiveInfinity, 2, 2, 1], chain.MeanReturnTimes.ToArray());
        Assert.Throws<InvalidOperationException>(() => chain.Stationary);
        Assert.Throws<InvalidOperationException>(() => chain.MixingTime());
    }

    [Fact]
    public void A_lazy_rotation_is_not_reversible_and_has_complex_eigenvalues()
    {
        var chain = new FiniteChain(Mat.Init(3, 3, (i, j) => i == j || j == (i + 1) % 3 ? 0.5 : 0));
        Assert.False(chain.IsReversible || chain.ToKernel().IsReversible);
        Assert.Equal(0.5, chain.SpectralGap, 1e-12);
        Assert.Equal(Math.Sqrt(3) / 4, Math.Abs(chain.Eigenvalues[1].Imaginary), 1e-12);
        Assert.Equal(0.5, FiniteChain.TotalVariation(chain.Distribution(0, 1), chain.Distribution(1, 1)));
    }

    [Fact]
    public void Nearly_separate_states_keep_every_digit() =>
        AssertClose([0.75, 0.25], new FiniteChain(new[,] { { 1, 1e-20 }, { 3e-20, 1 } }).Stationary);

    [Fact]
    public void Walks_on_the_integers_spread_and_drift_at_their_known_rates()
    {
        const int Steps = 40;
        static double Moment(FiniteChain walk, int power) => walk.Distribution(Steps, Steps).Select((p, i) => p * Math.Pow(i - Steps, power)).Sum();
        Assert.Equal(Steps / 2.0, Moment(Walk(2 * Steps + 1, 0.25, 0.25), 2), 1e-10);
        Assert.Equal(0.2 * Steps, Moment(Walk(2 * Steps + 1, 0.3, 0.1), 1), 1e-10);

        // With no upper wall the drifting walk has no stationary law: wherever the wall is put, two thirds of the mass lie on it.
        Assert.All([50, 700], size => Assert.Equal(2 / 3.0, Walk(size, 0.3, 0.1).Stationary[size - 1], 1e-12));
    }

    [Fact]
    public void The_kernel_samples_the_stationary_distribution()
    {
        var chain = new FiniteChain(Four);
        Trace<int> trace = Sampler.Run(Target.Of((int i) => Math.Log(chain.Stationary[i])), chain.ToKernel(), 0, Fixtures.Draws(20_000));
        Chains.AssertMean(1 / 6.0, trace, i => i == 0 ? 1 : 0);
    }

    private static FiniteChain Walk(int size, double up, double down) => new(Mat.Init(size, size, (i, j) =>
        (j == Math.Min(i + 1, size - 1) ? up : 0) + (j == Math.Max(i - 1, 0) ? down : 0) + (j == i ? 1 - up - down : 0)));

    private static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-12) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
