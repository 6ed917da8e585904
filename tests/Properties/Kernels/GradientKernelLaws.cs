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
}
