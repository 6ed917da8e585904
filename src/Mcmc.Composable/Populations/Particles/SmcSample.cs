namespace Mcmc;

/// <summary>The particles of tempered SMC, equally weighted after their last moves, and the stages that led to them.</summary>
public sealed class SmcSample<TState> : WeightedSample<TState>
{
    internal SmcSample(TState[] values, double[] weights, int[] families, Estimate logEvidence, SmcStage[] stages)
        : base(values, weights, families, logEvidence) => Stages = stages.AsReadOnly();

    /// <summary>The stages after the draw from the prior.</summary>
    public IReadOnlyList<SmcStage> Stages { get; }

    /// <summary>False if the run was cancelled or failed. The particles are then those of the last stage listed, and there is no evidence.</summary>
    public bool IsComplete => Stages is [.., { Power: 1 }];

    internal override KernelReport? KernelReport => Stages.Count > 0 ? Stages[^1].Report : null;

    /// <summary>The stages, then the log evidence and the summary.</summary>
    public override string ToString() => string.Join('\n', [.. Stages.Select(stage => stage.ToString()), base.ToString()]);

    private protected override IEnumerable<string> Warnings() => [.. base.Warnings(), .. KernelReport?.Warnings() ?? []];
}
