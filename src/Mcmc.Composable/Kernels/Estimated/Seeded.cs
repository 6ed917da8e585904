namespace Mcmc;

/// <summary>A state with the seed of its estimate. The same pair always has the same estimate, so no kernel can lose it.</summary>
/// <param name="Value">The state.</param>
public readonly record struct Seeded<TState>(TState Value)
{
    // Not public, so that it is no column.
    internal long Seed { get; init; }

    /// <summary>A new generator that gives the numbers from which this state's estimate is made.</summary>
    public Rng Noise() => new(Seed);
}

/// <summary>Makes the states of estimated targets.</summary>
public static class Seeded
{
    /// <summary>A state with a new seed.</summary>
    public static Seeded<TState> At<TState>(TState value, Rng rng) =>
        new(value) { Seed = (long)(rng ?? throw new ArgumentNullException(nameof(rng))).NextBits() };

    /// <summary>The lens on the state. It keeps the seed, and so the noise of the estimate.</summary>
    public static Lens<Seeded<TState>, TState> Value<TState>() => Lens.Of((Seeded<TState> s) => s.Value, (s, value) => s with { Value = value });
}

public static partial class Target
{
    /// <summary>A target that is known by an unbiased estimate of its density (Andrieu and Roberts 2009). The values have the exact distribution.</summary>
    /// <param name="logEstimate">(state, rng) => the logarithm of the estimate. All its randomness must come from the generator.</param>
    public static Target<Seeded<TState>> Estimated<TState>(Func<TState, Rng, double> logEstimate)
    {
        ArgumentNullException.ThrowIfNull(logEstimate);
        return Of((Seeded<TState> s) => logEstimate(s.Value, s.Noise()));
    }

    /// <summary>A prior times an unbiased estimate of the likelihood. Tempering and SMC find its evidence.</summary>
    /// <param name="prior">The prior.</param>
    /// <param name="logLikelihood">(state, rng) => the logarithm of the estimate. It is not called where the prior is zero.</param>
    /// <param name="drawPrior">An independent draw from the prior, which SMC needs.</param>
    public static Target<Seeded<TState>> Estimated<TState>(Target<TState> prior, Func<TState, Rng, double> logLikelihood, Func<Rng, TState>? drawPrior = null)
    {
        ArgumentNullException.ThrowIfNull(prior);
        Func<Rng, Seeded<TState>>? draw = drawPrior is null ? null : rng => Seeded.At(drawPrior(rng), rng);
        return Posterior(Of((Seeded<TState> s) => prior.LogDensity(s.Value)), Estimated(logLikelihood), draw);
    }
}
