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

/// <summary>One stage of tempered SMC: particles are weighted for a higher power, resampled and moved.</summary>
public sealed class SmcStage
{
    internal SmcStage(double power, double ess, int moves, bool isMixed, KernelReport report) =>
        (Power, Ess, Moves, IsMixed, Report) = (power, ess, moves, isMixed, report);

    /// <summary>The power of the likelihood.</summary>
    public double Power { get; }

    /// <summary>The effective sample size of the weights, before resampling.</summary>
    public double Ess { get; }

    /// <summary>The steps of the kernel that each particle took.</summary>
    public int Moves { get; }

    /// <summary>The kernel as it was tuned for this stage, with what each node did.</summary>
    public KernelReport Report { get; }

    internal bool IsMixed { get; }

    /// <summary>The stage's figures on one line.</summary>
    public override string ToString() => Text.Invariant($"power {Power,-10:G4} ESS {Ess,-8:F0} moves {Moves,-5} acceptance {Report.Acceptance:F3}");
}
