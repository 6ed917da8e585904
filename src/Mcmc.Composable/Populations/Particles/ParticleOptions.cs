namespace Mcmc;

/// <summary>How to run a particle filter. The same options give the same particles.</summary>
public record ParticleOptions
{
    /// <summary>The number of particles; 2,000 by default.</summary>
    public int Particles { get; init => field = RunOptions.AtLeast(2, value, nameof(Particles)); } = 2000;

    /// <summary>The resampling scheme; systematic by default.</summary>
    public Resampling Resampling
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Resampling), value, "Resampling must be Systematic, Stratified or Multinomial.");
    }

    /// <summary>The seed; 0 by default.</summary>
    public long Seed { get; init; }

    /// <summary>Stops the run after the last complete stage.</summary>
    public CancellationToken Cancellation { get; init; }
}
