namespace Mcmc;

/// <summary>Options of <see cref="Kernel.Hmc"/>.</summary>
public sealed record HmcOptions : GradientOptions
{
    /// <summary>
    /// The mean number of leapfrog steps. Each trajectory takes from half to one and a half times as many, so that none is
    /// always a whole period. By default they are enough to cross a target that the metric fits.
    /// </summary>
    public int? LeapfrogSteps
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value ?? 1, 1, nameof(LeapfrogSteps));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value ?? 1, 1 << NutsTree.DepthLimit, nameof(LeapfrogSteps));
            field = value;
        }
    }
}

public static partial class Kernel
{
    /// <summary>
    /// Hamiltonian Monte Carlo with a jittered number of leapfrog steps.
    /// The target must have a gradient. Warm-up learns the step size and the metric.
    /// </summary>
    public static Transition<Vec<double>> Hmc(HmcOptions? options = null) => new Hmc(options ?? new HmcOptions());
}

internal sealed record Hmc(GradientOptions Options) : GradientKernel(Options)
{
    protected override string Algorithm => nameof(Hmc);

    public override ITrajectory MakeTrajectory(Leapfrog leapfrog) => new MetropolisTrajectory(leapfrog, ((HmcOptions)Options).LeapfrogSteps);
}
