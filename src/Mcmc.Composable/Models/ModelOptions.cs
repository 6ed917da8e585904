namespace Mcmc;

/// <summary>How a model is compiled and sampled. No option changes its density by more than rounding.</summary>
public sealed record ModelOptions
{
    /// <summary>
    /// Whether a normal likelihood with one sd, and a mean that is linear in columns of data and group effects, is reduced
    /// to sufficient statistics, so that its cost no longer grows with the rows. True by default.
    /// </summary>
    public bool SufficientStatistics { get; init; } = true;

    /// <summary>The options of the NUTS in <see cref="Model.KernelFor"/>, which still takes the funnels out of hierarchies.</summary>
    public NutsOptions? Nuts { get; init; }
}
