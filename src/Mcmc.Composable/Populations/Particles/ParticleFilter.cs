namespace Mcmc;

public static partial class Sampler
{
    /// <summary>
    /// The bootstrap particle filter. For each observation, lazily and in constant memory, it gives the hidden state's distribution
    /// given the observations so far. That sample's log evidence is their log likelihood. Each enumeration gives the same samples.
    /// </summary>
    /// <param name="observations">The observations, at the times 0, 1, 2 and so on.</param>
    /// <param name="first">rng => a draw of the state at time 0.</param>
    /// <param name="next">(state, t, rng) => a draw of the state at time t, given the one before.</param>
    /// <param name="logLikelihood">(state, observation) => the log density of the observation. Return 0 for one that is missing.</param>
    /// <param name="options">The number of particles, the resampling scheme and the seed.</param>
    /// <exception cref="InvalidOperationException">A log likelihood is NaN or plus infinity, or no particle can explain an observation.</exception>
    public static IEnumerable<WeightedSample<TState>> Filter<TState, TObservation>(
        IEnumerable<TObservation> observations,
        Func<Rng, TState> first,
        Func<TState, int, Rng, TState> next,
        Func<TState, TObservation, double> logLikelihood,
        ParticleOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(observations);
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(next);
        ArgumentNullException.ThrowIfNull(logLikelihood);
        return Samples(options ?? new());

        IEnumerable<WeightedSample<TState>> Samples(ParticleOptions used)
        {
            (Rng rng, Genealogy genealogy, TState[] particles) = (new(used.Seed), new(used), []);
            foreach ((int time, TObservation observation) in observations.Index().TakeWhile(_ => !used.Cancellation.IsCancellationRequested))
            {
                particles = time == 0
                    ? [.. Enumerable.Range(0, used.Particles).Select(_ => first(rng))]
                    : Array.ConvertAll(genealogy.Resample(rng), ancestor => next(particles[ancestor], time, rng));
                Observe(genealogy, particles, Array.ConvertAll(particles, state => logLikelihood(state, observation)), time);
                yield return new(particles, genealogy.Weights, genealogy.Founders, genealogy.LogEvidence);
            }
        }
    }

    internal static InvalidOperationException BadLikelihood<TState>(int time, double value, TState state) => new(
        Text.Invariant($"The log likelihood of observation {time} is {value} at the state {Text.Of(state)}. It must be finite or minus infinity."));

    private static void Observe<TState>(Genealogy genealogy, TState[] particles, double[] logLikelihoods, int time)
    {
        if (Array.FindIndex(logLikelihoods, value => !(value < double.PositiveInfinity)) is >= 0 and int bad)
        {
            throw BadLikelihood(time, logLikelihoods[bad], particles[bad]);
        }

        if (!genealogy.TryWeigh(logLikelihoods))
        {
            string problem = Text.Invariant($"All {particles.Length} weights are zero: no particle can explain observation {time}.");
            throw new InvalidOperationException($"{problem} Check the observation, or use more particles or a likelihood with heavier tails.");
        }
    }
}
