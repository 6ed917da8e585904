namespace Mcmc;

public static partial class Direct
{
    /// <summary>Importance sampling: draws from the proposal, each weighted by target / proposal.</summary>
    /// <exception cref="ArgumentException">A weight is NaN or infinite, or every weight is zero.</exception>
    public static WeightedSample<TState> Importance<TState>(Target<TState> target, Proposal<TState> proposal, int count, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(proposal);
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 2);
        ArgumentNullException.ThrowIfNull(rng);

        var values = new TState[count];
        double[] weights = new double[count];
        for (int i = 0; i < count; i++)
        {
            (values[i], weights[i]) = proposal.DrawFor(target, rng);
        }

        double logMean = LogWeights.Normalise(weights);
        if (!double.IsFinite(logMean))
        {
            throw new ArgumentException(
                Text.Invariant($"All {count} weights are zero: the target is zero at every draw, so the proposal misses its support."), nameof(proposal));
        }

        double variance = weights.Sum(weight => (weight - 1.0 / count) * (weight - 1.0 / count));
        return new(values, weights, [.. Enumerable.Range(0, count)], new(logMean, Math.Sqrt(variance)));
    }
}
