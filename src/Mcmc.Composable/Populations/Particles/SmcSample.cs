namespace Mcmc;

/// <summary>The particles of tempered SMC, equally weighted after their last moves, and the stages that led to them.</summary>
public sealed class SmcSample<TState> : WeightedSample<TState>
{
    private const int ParticlesTried = 4;

    private readonly IExplainsDraws<TState>? _explainer;

    internal SmcSample(TState[] values, double[] weights, int[] families, Estimate logEvidence, SmcStage[] stages, IExplainsDraws<TState>? explainer)
        : base(values, weights, families, logEvidence) => (Stages, _explainer) = (stages.AsReadOnly(), explainer);

    /// <summary>The stages after the draw from the prior.</summary>
    public IReadOnlyList<SmcStage> Stages { get; }

    /// <summary>False if the run was cancelled or failed. The particles are then those of the last stage listed, and there is no evidence.</summary>
    public bool IsComplete => Stages is [.., { Power: 1 }];

    internal override KernelReport? KernelReport => Stages.Count > 0 ? Stages[^1].Report : null;

    private protected override Predicate<string>? MayBeConstant => _explainer?.MayBeConstant([.. Values.Take(ParticlesTried)]);

    /// <summary>The stages, then the log evidence and the summary.</summary>
    public override string ToString() => string.Join('\n', [.. Stages.Select(stage => stage.ToString()), base.ToString()]);

    private protected override IEnumerable<string> Warnings() => [.. base.Warnings(), .. KernelReport?.Warnings() ?? [], .. _explainer?.Warnings() ?? []];
}
