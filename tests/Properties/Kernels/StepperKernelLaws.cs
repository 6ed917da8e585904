using Mcmc.Testing;

namespace Mcmc.Tests;

public class StepperKernelLaws
{
    [Fact]
    [Covers("Kernel.FromStepper")]
    public void A_kernel_from_a_stepper_is_as_right_as_the_stepper()
    {
        static Transition<double> Drifting(double drift) => Kernel.FromStepper<double>("walk", position => new Walker(drift, position), isReversible: true);
        Hold.OnGenerated(Drifting(0), Generators.Scalars());
        Hold.Fails(Laws.DetailedBalance(Drifting(0.5), Examples.Normal, Hold.Quick), "walk");
    }

    private sealed class Walker(double drift, Position<double> position) : Stepper<double>(position)
    {
        protected override void Move(Rng rng) => Propose(rng.Normal(Position.State + drift, 1), 0, rng);
    }
}
