namespace Mcmc;

/// <summary>Makes state-space models.</summary>
public static class StateSpace
{
    /// <summary>A hidden Markov process with an observation at each time, given as to <c>Sampler.Filter</c>.</summary>
    /// <param name="observations">The observations, at the times 0, 1, 2 and so on.</param>
    /// <param name="first">rng => a draw of the state at time 0.</param>
    /// <param name="next">(state, t, rng) => a draw of the state at time t, given the one before.</param>
    /// <param name="logLikelihood">(state, observation) => the log density of the observation.</param>
    /// <param name="logNext">(state, t, next) => the log density of that draw. Only ancestor sampling needs it.</param>
    public static StateSpace<THidden> Of<THidden, TObservation>(
        IReadOnlyList<TObservation> observations,
        Func<Rng, THidden> first,
        Func<THidden, int, Rng, THidden> next,
        Func<THidden, TObservation, double> logLikelihood,
        Func<THidden, int, THidden, double>? logNext = null)
    {
        ArgumentNullException.ThrowIfNull(observations);
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(next);
        ArgumentNullException.ThrowIfNull(logLikelihood);
        ArgumentOutOfRangeException.ThrowIfZero(observations.Count);
        return new(observations.Count, first, next, (state, time) => logLikelihood(state, observations[time]), logNext);
    }
}

/// <summary>A state-space model at fixed parameters, for particle MCMC (Andrieu, Doucet and Holenstein 2010). Make one with <see cref="StateSpace"/>.</summary>
public sealed class StateSpace<THidden>
{
    private readonly Func<Rng, THidden> _first;
    private readonly Func<THidden, int, Rng, THidden> _next;
    private readonly Func<THidden, int, double> _logLikelihood;
    private readonly Func<THidden, int, THidden, double>? _logNext;

    internal StateSpace(
        int length,
        Func<Rng, THidden> first,
        Func<THidden, int, Rng, THidden> next,
        Func<THidden, int, double> logLikelihood,
        Func<THidden, int, THidden, double>? logNext) =>
        (Length, _first, _next, _logLikelihood, _logNext) = (length, first, next, logLikelihood, logNext);

    /// <summary>The number of times.</summary>
    public int Length { get; }

    /// <summary>The logarithm of a bootstrap filter's unbiased estimate of the likelihood, as <c>Target.Estimated</c> takes it.</summary>
    public double LogLikelihood(int particles, Rng rng) => Filter(particles, rng, null, null);

    /// <summary>One path from the same filter. With the <c>Noise()</c> of a draw of particle marginal Metropolis-Hastings, it is a posterior draw.</summary>
    /// <exception cref="InvalidOperationException">No particle can explain an observation.</exception>
    public Vec<THidden> DrawPath(int particles, Rng rng) => DrawPath(particles, rng, null);

    /// <summary>A path from the filter in which the last particle follows a given one.</summary>
    internal Vec<THidden> DrawPath(int particles, Rng rng, Vec<THidden>? kept)
    {
        List<Generation> history = [];
        if (double.IsNegativeInfinity(Filter(particles, rng, kept, history)))
        {
            throw new InvalidOperationException(Text.Invariant($"All {particles} weights are zero: no particle can explain observation {history.Count}."));
        }

        var path = new THidden[Length];
        for (int time = Length - 1, chosen = rng.Categorical(history[^1].Weights); time >= 0; time--)
        {
            path[time] = history[time].States[chosen];
            chosen = time > 0 ? history[time].Ancestors[chosen] : 0;
        }

        return Vec.Own(path);
    }

    // Beside a kept path the others must be chosen independently. One choice at a time can be walked by the exact laws.
    private static int[] Resample(double[] weights, int count, bool isConditional, Rng rng) => rng.WalksChoices
        ? [.. Enumerable.Range(0, count).Select(_ => rng.Categorical(weights))]
        : Direct.Resample(weights, count, isConditional ? Resampling.Multinomial : Resampling.Systematic, rng);

    private double Filter(int particles, Rng rng, Vec<THidden>? kept, List<Generation>? history)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(particles);
        ArgumentNullException.ThrowIfNull(rng);
        (THidden[] states, double[] weights, double logLikelihood) = ([], [], 0);
        int free = kept is null ? particles : particles - 1;
        for (int time = 0; time < Length; time++)
        {
            int[] ancestors = time == 0 ? [] : Resample(weights, free, kept is not null, rng);
            var born = new THidden[particles];
            for (int i = 0; i < free; i++)
            {
                born[i] = time == 0 ? _first(rng) : _next(states[ancestors[i]], time, rng);
            }

            if (kept is { } path)
            {
                born[free] = path[time];
                ancestors = time == 0 ? [] : [.. ancestors, AncestorOf(path[time], time, states, weights, rng)];
            }

            (states, weights) = (born, LogWeightsOf(born, time));
            logLikelihood += LogWeights.Normalise(weights);
            if (double.IsNegativeInfinity(logLikelihood))
            {
                break;
            }

            history?.Add(new(states, ancestors, weights));
        }

        return logLikelihood;
    }

    /// <summary>Ancestor sampling (Lindsten, Jordan and Schön 2014). Without it the kept path keeps its own past.</summary>
    private int AncestorOf(THidden state, int time, THidden[] before, double[] weights, Rng rng) => _logNext is null
        ? before.Length - 1
        : rng.CategoricalLog(Vec.Init(before.Length, i => weights[i] > 0 ? Math.Log(weights[i]) + _logNext(before[i], time, state) : double.NegativeInfinity));

    private double[] LogWeightsOf(THidden[] states, int time)
    {
        double[] logWeights = new double[states.Length];
        for (int i = 0; i < states.Length; i++)
        {
            logWeights[i] = _logLikelihood(states[i], time);
            if (!(logWeights[i] < double.PositiveInfinity))
            {
                throw Sampler.BadLikelihood(time, logWeights[i], states[i]);
            }
        }

        return logWeights;
    }

    private sealed record Generation(THidden[] States, int[] Ancestors, double[] Weights);
}
