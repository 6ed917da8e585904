using Mcmc.Testing;
using static Mcmc.Tests.Examples;

namespace Mcmc.Tests;

public class AugmentationLaws
{
    private static readonly LawOptions Options = new() { Effort = 0.1 };

    [Fact]
    [Covers("Kernel.Augment")]
    public void Augmentation_is_balanced_if_its_kernel_is()
    {
        static double Draw(double x, Rng rng) => rng.Normal(x, 1 + x * x);
        Transition<double> kernel = Kernel.Augment(Kernel.RandomWalk(1.5), Draw, (x, u) => LogDensities.Normal(u, x, 1 + x * x));
        Assert.True(kernel.IsReversible);
        Laws.Check(kernel, Options).ThrowIfFailed();
        Hold.Fails(Laws.Stationarity(Kernel.Augment(Kernel.RandomWalk(1.5), Draw, (x, u) => -Math.Pow((u - x) / (1 + x * x), 2) / 2), Normal, Options));
    }

    [Fact]
    [Covers("Kernel.AugmentJointly")]
    public void Augmentation_of_a_cycle_claims_no_balance_and_knows_its_reversal()
    {
        static double Chance(int x) => (1 + x) / 7.0;
        Transition<(int, bool)> cycle = Kernel.Metropolis<(int X, bool U)>((s, _) => (s.U ? 4 - s.X : (6 - s.X) % 5, s.U))
            .Then(Kernel.Metropolis<(int X, bool U)>((s, _) => ((7 - s.X) % 5, !s.U)));
        Transition<int> kernel = Kernel.AugmentJointly(cycle, (x, rng) => rng.Bernoulli(Chance(x)), (x, u) => Math.Log(u ? Chance(x) : 1 - Chance(x)));
        ExactLaws<int> exact = Laws.Exact(kernel, Ring.Target, Ring.States);
        exact.Stationarity.ThrowIfFailed();
        exact.Reversal.ThrowIfFailed();
        Assert.False(kernel.IsReversible || exact.DetailedBalance.Holds);
        Laws.Exact(Kernel.AugmentJointly(cycle.Palindrome(), (x, rng) => rng.Bernoulli(Chance(x)), (x, u) => Math.Log(u ? Chance(x) : 1 - Chance(x))), Ring.Target, Ring.States)
            .DetailedBalance.ThrowIfFailed();
    }

    [Fact]
    [Covers("Kernel.DataAugmentation")]
    public void Two_exact_draws_are_balanced_once_the_latent_variable_is_forgotten()
    {
        // Uniform under the curve of the normal density.
        Transition<double> kernel = Kernel.DataAugmentation((double x, Rng rng) => Math.Sqrt(x * x + 2 * rng.Exponential()), (reach, rng) => rng.Uniform(-reach, reach));
        Assert.True(kernel.IsReversible);
        Laws.Check(kernel, Normal, Options).ThrowIfFailed();
    }
}
