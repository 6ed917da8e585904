namespace Mcmc;

/// <summary>Options of <see cref="Kernel.Nuts"/>.</summary>
public sealed record NutsOptions : GradientOptions
{
    /// <summary>The most times that a trajectory is doubled, from 1 to 25. The default of 10 allows 1,023 leapfrog steps.</summary>
    public int MaxDepth
    {
        get;
        init
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, nameof(MaxDepth));
            ArgumentOutOfRangeException.ThrowIfGreaterThan(value, NutsTree.DepthLimit, nameof(MaxDepth));
            field = value;
        }
    } = 10;

    /// <summary>
    /// Whether it is NUTS as published: every trajectory a tree of plain leapfrog steps. By default warm-up also fits the steps to the
    /// metric, splits those that meet sharp curvature, and learns the length of straight trajectories, which then replace most trees.
    /// </summary>
    public bool Classic { get; init; }
}

public static partial class Kernel
{
    /// <summary>
    /// The No-U-Turn sampler: Hamiltonian Monte Carlo that chooses the length of each trajectory.
    /// The target must have a gradient. Warm-up learns the step size and the metric.
    /// </summary>
    public static Transition<Vec<double>> Nuts(NutsOptions? options = null) => new Nuts(options ?? new NutsOptions());
}

internal sealed record Nuts(GradientOptions Options) : GradientKernel(Options)
{
    public override bool HasDepth => true;

    protected override string Algorithm => nameof(Nuts);

    public override ITrajectory MakeTrajectory(Leapfrog leapfrog) => new MixedTrajectory(leapfrog, ((NutsOptions)Options).MaxDepth);
}
