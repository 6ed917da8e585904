namespace Mcmc;

/// <summary>The result of rejection sampling.</summary>
public sealed class RejectionSample<TState>
{
    internal RejectionSample(Vec<TState> values, Estimate acceptance) => (Values, Acceptance) = (values, acceptance);

    /// <summary>The draws, which are exact and independent.</summary>
    public Vec<TState> Values { get; }

    /// <summary>The chance that a proposal is accepted: the target's total mass over the bound.</summary>
    public Estimate Acceptance { get; }
}

public static partial class Direct
{
    private const int MostRejectionsInARow = 10_000_000;

    /// <summary>Exact independent draws from a target, by rejection.</summary>
    /// <param name="target">The target, which need not be normalised.</param>
    /// <param name="proposal">The proposal.</param>
    /// <param name="logBound">The logarithm of a number M such that target &lt;= M proposal everywhere.</param>
    /// <param name="count">The number of draws to accept.</param>
    /// <param name="rng">The generator.</param>
    /// <exception cref="ArgumentException">The bound fails at a proposed point, or ten million proposals in a row are rejected.</exception>
    public static RejectionSample<TState> Rejection<TState>(Target<TState> target, Proposal<TState> proposal, double logBound, int count, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(proposal);
        Require.Finite(logBound);
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentNullException.ThrowIfNull(rng);

        long trials = 0;
        Vec<TState> values = Vec.Init(count, _ => DrawByRejection(target, proposal, logBound, ref trials, rng));

        // The number of trials is negative binomial.
        double rate = (double)count / trials;
        return new(values, new(rate, rate * Math.Sqrt((1 - rate) / count)));
    }

    private static TState DrawByRejection<TState>(Target<TState> target, Proposal<TState> proposal, double logBound, ref long trials, Rng rng)
    {
        // A bound that is exact may still be passed by rounding.
        double limit = logBound + 1e-10 * (1 + Math.Abs(logBound)), largest = double.NegativeInfinity;
        for (int i = 0; i < MostRejectionsInARow; i++)
        {
            (TState state, double logRatio) = proposal.DrawFor(target, rng);
            if (logRatio > limit)
            {
                throw new ArgumentException(
                    Text.Invariant($"The bound is too low: at {Text.Of(state)}, log(target / proposal) is {logRatio}, but logBound is {logBound}. ") +
                    "Raise it, or use a proposal with heavier tails.", nameof(logBound));
            }

            trials++;
            largest = Math.Max(largest, logRatio);
            if (rng.BernoulliLog(logRatio - logBound))
            {
                return state;
            }
        }

        const string Advice = "Lower the bound, or use a proposal nearer to the target.";
        string cause = double.IsFinite(largest)
            ? Text.Invariant($"Their largest log(target / proposal) was {largest:G6}, and logBound is {logBound:G6}. {Advice}")
            : "The target is zero at all of them, so the proposal misses its support.";
        throw new ArgumentException(Text.Invariant($"{MostRejectionsInARow:N0} proposals in a row were rejected. {cause}"));
    }
}
