using Mcmc.Testing;
using static Mcmc.Tests.Examples;

namespace Mcmc.Tests;

public class BasicKernelLaws
{
    [Fact]
    [Covers("Kernel.RandomWalk", "Stepper.Tuned")]
    public void Random_walks_are_balanced_with_every_increment_and_after_tuning()
    {
        Laws.Check(Kernel.RandomWalk(1.5), Hold.Quick).ThrowIfFailed();
        Hold.OnGenerated(Kernel.RandomWalk(2, Increment.Uniform), Generators.Scalars());
        Hold.OnGenerated(Kernel.RandomWalk(increment: Increment.StudentT(3)), Generators.Scalars(), warmup: 200);
        Laws.Mixing(Kernel.RandomWalk(), Normal, Hold.Quick with { Warmup = 200 }).ThrowIfFailed();
    }

    [Fact]
    [Covers("Kernel.IntegerWalk")]
    public void Integer_walks_are_balanced_with_a_given_or_a_tuned_scale()
    {
        Reference<int> counts = Reference.Of(Target.Of((int k) => LogDensities.Poisson(k, 300)), rng => rng.Poisson(300));
        Laws.Check(Kernel.IntegerWalk(5), counts, Hold.Quick).ThrowIfFailed();
        Laws.Check(Kernel.IntegerWalk(), counts, Hold.Quick with { Warmup = 200 }).ThrowIfFailed();
    }

    [Fact]
    [Covers("Kernel.VectorRandomWalk")]
    public void Vector_walks_are_balanced_with_a_given_or_a_learnt_covariance()
    {
        Laws.Check(Kernel.VectorRandomWalk(0.5, Mat.Init(3, 3, (i, j) => i == j ? 1 : 0.4), Increment.StudentT(4)), Hold.Quick).ThrowIfFailed();
        Hold.OnGenerated(Kernel.VectorRandomWalk(), Generators.Vectors(), warmup: 500);
    }

    [Theory]
    [InlineData(SliceExpansion.SteppingOut)]
    [InlineData(SliceExpansion.Doubling)]
    [Covers("Kernel.Slice")]
    public void Slice_samplers_are_balanced(SliceExpansion expansion)
    {
        Laws.Check(Kernel.Slice(0.4, expansion), Hold.Quick).ThrowIfFailed();
        Hold.OnGenerated(Kernel.Slice(expansion: expansion), Generators.Scalars(TargetShape.Multimodal, TargetShape.Skewed), count: 3, warmup: 100);
    }

    [Fact]
    [Covers("Kernel.Metropolis", "Kernel.MetropolisHastings", "Kernel.Barker", "Kernel.Independence", "Kernel.Of")]
    public void The_Metropolis_family_is_balanced_on_continuous_targets()
    {
        static double Propose(double x, Rng rng) => 0.8 * x + rng.Normal();
        static double LogProposal(double from, double to) => -Math.Pow(to - 0.8 * from, 2) / 2;
        Transition<double>[] kernels =
        [
            Kernel.Metropolis<double>((x, rng) => x + rng.Exponential() - rng.Exponential()),
            Kernel.MetropolisHastings<double>(Propose, LogProposal),
            Kernel.Barker<double>(Propose, LogProposal),
            Kernel.Independence(rng => rng.StudentT(2), (double y) => -1.5 * Math.Log(2 + y * y)),
            Walk((_, _, logRatio) => logRatio),
        ];
        Assert.All(kernels, kernel => Hold.OnGenerated(kernel, Generators.Scalars()));
    }

    [Fact]
    [Covers("Kernel.Enumerate")]
    public void Discrete_kernels_are_exactly_balanced_and_ergodic() => Assert.All(OperatorLaws.Leaves, kernel => Hold.ForAll(Generators.Finite(4), 10, reference =>
    {
        ExactLaws<int> exact = Laws.Exact(kernel, reference.Target, reference.States);
        exact.Ergodicity.ThrowIfFailed();
        return exact.DetailedBalance.ToProperty();
    }));

    [Fact]
    [Covers("Kernel.Gibbs")]
    public void A_Gibbs_sweep_is_stationary_but_not_balanced_and_its_palindrome_is_both()
    {
        (Transition<Point> sweep, Reference<Point> pair) = (DrawA(0.7).Then(DrawB(0.7)), Correlated(0.7));
        Laws.Stationarity(sweep, pair, Hold.Quick).ThrowIfFailed();
        Laws.Reversal(sweep, pair, Hold.Quick).ThrowIfFailed();
        Hold.Fails(Laws.DetailedBalance(sweep, pair, Hold.Quick), "time has a direction", "passes alone");
        Laws.DetailedBalance(sweep.Palindrome(), pair, Hold.Quick).ThrowIfFailed();
    }

    [Theory]
    [InlineData(Scan.Fixed)]
    [InlineData(Scan.Random)]
    [Covers("Kernel.GibbsEachSite")]
    public void Gibbs_on_each_site_is_exact(Scan scan) => Hold.ForAll(Generators.Finite(3, 2), 5, potts => Laws.Check(
        Kernel.GibbsEachSite(Lens.Identity<Vec<int>>(), (x, i, rng) => rng.CategoricalLog([potts.Target.LogDensity(x.With(i, 0)), potts.Target.LogDensity(x.With(i, 1))]), scan),
        potts).ToProperty());

    [Fact]
    [Covers("FiniteChain.ToKernel")]
    public void A_matrix_made_into_a_kernel_has_that_matrix_and_knows_its_reversal()
    {
        var chain = new FiniteChain(new[,] { { 0.1, 0.9, 0 }, { 0, 0.3, 0.7 }, { 0.5, 0.25, 0.25 } });
        ExactLaws<int> exact = Laws.Exact(chain.ToKernel(), Target.Of((int i) => Math.Log(chain.Stationary[i])), [0, 1, 2]);
        OperatorLaws.AssertSame(chain.Matrix, exact.Chain.Matrix);
        exact.Stationarity.ThrowIfFailed();
        exact.Reversal.ThrowIfFailed();
        Assert.False(exact.DetailedBalance.Holds);
    }
}
