namespace Mcmc;

/// <summary>What parallel tempering did after warm-up. Each chain has replicas and a ladder of its own.</summary>
public sealed class TemperingReport
{
    private const string NoEvidence =
        "There is no evidence, as the ladder does not reach a prior. Use Target.Posterior or a Model with proper priors, and a least power of 0.";

    internal TemperingReport(IReplicas[] chains)
    {
        Powers = [.. chains.Select(chain => Vec.Of(chain.Ladder.Powers))];
        RejectionRates = [.. chains.Select(chain => chain.Ladder.RejectionRates)];
        RoundTrips = chains.Sum(chain => chain.RoundTrips);
        Estimate[] each = [.. chains.Select(chain => chain.LogEvidence).OfType<Estimate>()];
        LogEvidence = each.Length == 0
            ? new(double.NaN, double.NaN) { Warning = NoEvidence }
            : Pool(each) with { Warning = chains.Select(chain => chain.Doubt).FirstOrDefault(doubt => doubt is not null) };
    }

    /// <summary>The logarithm of the marginal likelihood, by stepping stones. It is NaN unless the ladder begins at the power 0.</summary>
    public Estimate LogEvidence { get; }

    /// <summary>How often, in all chains, a state went from the hottest rung to the coldest and back.</summary>
    public long RoundTrips { get; }

    /// <summary>The ladders, as [chain][rung], from the hottest rung.</summary>
    public IReadOnlyList<Vec<double>> Powers { get; }

    /// <summary>The share of swaps rejected between each rung and the next, as [chain][rung], leaving out states of zero likelihood.</summary>
    public IReadOnlyList<Vec<double>> RejectionRates { get; }

    /// <summary>The sum of the rejection rates along a ladder. With enough rungs it depends on the target alone.</summary>
    public double Barrier => RejectionRates.Average(rates => rates.Sum());

    /// <summary>The rungs, the barrier, the round trips and any evidence.</summary>
    public override string ToString() =>
        Text.Invariant($"{Powers[0].Length} rungs from the power {Powers[0][0]:G3}, barrier {Barrier:F2}, {RoundTrips} round trips") +
        (Powers[0][0] == 0 ? $", log evidence {LogEvidence}" : "");

    /// <summary>Chains that disagree by more than their own errors show that those are too small.</summary>
    private static Estimate Pool(Estimate[] chains)
    {
        double within = Math.Sqrt(chains.Sum(chain => chain.StandardError * chain.StandardError)) / chains.Length;
        double[] values = [.. chains.Select(chain => chain.Value)];
        double between = values.Length > 1 && values.All(double.IsFinite) ? Estimate.Mean(values).StandardError : 0;
        return new(values.Average(), Math.Max(within, between));
    }
}

public static partial class Sampler
{
    /// <summary>The ladder, the round trips and the log evidence of a run whose kernel was <c>Tempered</c>.</summary>
    /// <exception cref="ArgumentException">The run's kernel did not hold exactly one tempered part.</exception>
    public static TemperingReport Tempering<TState, TKept>(this Trace<TState, TKept> trace)
    {
        ArgumentNullException.ThrowIfNull(trace);
        IReplicas[] found = [.. trace.Steppers.SelectMany(root => root.Descendants()).OfType<IReplicas>()];
        int perChain = found.Length / trace.Steppers.Count;
        return found.Length == trace.Steppers.Count
            ? new(found)
            : throw new ArgumentException(Text.Invariant($"The run's kernel must hold one kernel.Tempered(), but holds {perChain}."), nameof(trace));
    }
}
