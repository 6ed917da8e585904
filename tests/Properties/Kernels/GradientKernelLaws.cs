using Mcmc.Testing;

namespace Mcmc.Tests;

public class GradientKernelLaws
{
    [Fact]
    [Covers("Kernel.Mala")]
    public void Mala_is_balanced() => BalancedWithAGivenStepAndAfterTuning(Kernel.Mala(new() { StepSize = 0.4 }), Kernel.Mala());

    [Fact]
    [Covers("Kernel.Hmc")]
    public void Hmc_is_balanced() => BalancedWithAGivenStepAndAfterTuning(Kernel.Hmc(new() { StepSize = 0.3, LeapfrogSteps = 4 }), Kernel.Hmc(new() { LeapfrogSteps = 3 }));

    [Fact]
    [Covers("Kernel.Nuts")]
    public void Nuts_is_balanced() => BalancedWithAGivenStepAndAfterTuning(Kernel.Nuts(new() { StepSize = 0.4, MaxDepth = 4 }), Kernel.Nuts(new() { MaxDepth = 4 }));

    [Fact]
    public void A_hybrid_balances_its_reversal() => Laws.Check(
        Kernel.Nuts(new() { StepSize = 0.5, MaxDepth = 3 }).Within(Lens.Slice<double>(1, 2)).Then(Kernel.Slice(3).Within(Lens.Element<double>(0))),
        Reference.Vector(TargetShape.Funnel, 3),
        Hold.Quick).ThrowIfFailed();

    private static void BalancedWithAGivenStepAndAfterTuning(Transition<Vec<double>> given, Transition<Vec<double>> tuning)
    {
        Laws.Check(given, Hold.Quick).ThrowIfFailed();
        Hold.OnGenerated(tuning, Generators.Vectors(), count: 3, warmup: 200);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1.6)]
    [InlineData(4)]
    public void Rotations_splits_and_straight_trajectories_are_balanced_in_a_funnel(double mixingTime)
    {
        Target<Vec<double>> funnel = Target.Of((x, gradient) =>
        {
            double precision = Math.Exp(-x[0]);
            (gradient[0], gradient[1]) = (-x[0] / 9 - 0.5 + x[1] * x[1] * precision / 2, -x[1] * precision);
            return -x[0] * x[0] / 18 - x[0] / 2 - x[1] * x[1] * precision / 2;
        });
        static Vec<double> Draw(Rng rng) => rng.Normal(0, 3) is var v ? Vec.Of(v, rng.Normal(0, Math.Exp(v / 2))) : default;
        Metric metric = Metric.Diagonal([2, 1]) with { Tactics = new(Rotates: true, Splits: true, mixingTime) };
        Transition<Vec<double>> kernel = Kernel.Nuts(new() { StepSize = 0.9, Metric = metric, MaxDepth = 3 });
        Laws.DetailedBalance(kernel, Reference.Of(funnel, Draw), new() { Effort = 0.2 }).ThrowIfFailed();
    }

    [Fact]
    public void Second_tries_are_balanced_where_most_first_ones_are_refused()
    {
        // The log of an exponential variate: steps of this size are stable in its left tail alone.
        Target<Vec<double>> skewed = Target.Of((x, gradient) =>
        {
            gradient[0] = 1 - Math.Exp(x[0]);
            return x[0] - Math.Exp(x[0]);
        });
        Metric metric = Metric.Diagonal([3]) with { Tactics = new(Rotates: true, Splits: true, MixingTime: 2.5) };
        Transition<Vec<double>> kernel = Kernel.Nuts(new() { StepSize = 1.2, Metric = metric, MaxDepth = 3 });
        Laws.DetailedBalance(kernel, Reference.Of(skewed, rng => Vec.Of(Math.Log(rng.Exponential()))), new() { Effort = 0.2 }).ThrowIfFailed();
    }
}
