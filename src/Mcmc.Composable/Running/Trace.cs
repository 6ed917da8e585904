namespace Mcmc;

/// <summary>The result of a run that kept whole states.</summary>
public sealed class Trace<TState> : Trace<TState, TState>
{
    internal Trace(RunResult<TState, TState> result)
        : base(result)
    {
    }

    internal override object KnownTarget => ((Stepper<TState>)Steppers[0]).Position.Target;

    private protected override CauseOfColumn? CauseOf => Explainer?.Causes(Steppers[0]);

    internal override double[][]? EvaluateLogDensity() => Walkers > 1 ? null :
        [.. Chains.Zip(Steppers, (states, stepper) => states.Select(state => ((Stepper<TState>)stepper).Position.Target.LogDensity(state)).ToArray())];
}

/// <summary>The result of a run: what was kept of each draw, and what the kernel did.</summary>
public class Trace<TState, TKept> : Draws
{
    private readonly Lazy<StoredColumns> _columns;
    private readonly Lazy<KernelReport> _report;
    private readonly IScout<TState>? _scout;
    private readonly Lazy<IReadOnlyList<Transition<TState>>> _tuned;

    // All that calls a user's code is lazy, so that no failure there can cost the draws.
    internal Trace(RunResult<TState, TKept> result)
    {
        Recorder<TState, TKept>[] recorders = result.Recorders;
        (Options, _scout) = (result.Options, recorders[0].Chain.Scout);
        Steppers = [.. recorders.Select(recorder => recorder.Chain.Stepper)];
        Chains = [.. recorders.Select(recorder => recorder.Draws)];
        Last = [.. recorders.Select(recorder => recorder.Chain.State)];
        IsComplete = recorders.All(recorder => recorder.Chain.IsComplete) && Chains.All(chain => chain.Count == Options.Draws);
        string[] names = recorders[0].StatisticNames;
        CountOnDisk = result.InStorage?.Count ?? 0;
        Walkers = result.InStorage is null ? CommonWalkers() : 1;
        Statistics = result.InStorage?.Statistics
            ?? new StoredColumns(names, i => [.. recorders.SelectMany(recorder => Vec.Init(Walkers, _ => recorder.StatisticValues[i].ToArray()))]);
        Func<StoredColumns>? inStorage = result.InStorage?.Columns;
        _columns = new(() => inStorage is not null ? ColumnFinder.WithPlaces(inStorage(), Chains)
            : Walkers > 1 ? ColumnFinder.FindInWalkers(Chains, Walkers)
            : ColumnFinder.Find(Chains));
        _report = new(() => new KernelReport([.. recorders.Select(recorder => recorder.Chain.Stepper)]));
        _tuned = new(() => [.. recorders.Select(recorder => recorder.Chain.Stepper.Tuned)]);
    }

    /// <summary>What was kept, as [chain][draw].</summary>
    public IReadOnlyList<IReadOnlyList<TKept>> Chains { get; }

    /// <summary>The state at which each chain ended.</summary>
    public IReadOnlyList<TState> Last { get; }

    /// <summary>Each chain's kernel as warm-up left it: a plain kernel that tunes no more, and can be run or tested again.</summary>
    public IReadOnlyList<Transition<TState>> Tuned => _tuned.Value;

    /// <summary>The kernel's tree, with the acceptance and statistics of each node.</summary>
    public KernelReport Report => _report.Value;

    /// <summary>The options of the run.</summary>
    public RunOptions Options { get; }

    /// <summary>False if the run was cancelled or failed. Chains may then differ in length.</summary>
    public bool IsComplete { get; }

    internal IReadOnlyList<Stepper> Steppers { get; }

    internal override KernelReport KernelReport => Report;

    internal override RunOptions KnownOptions => Options;

    private protected override IColumns Columns => _columns.Value;

    private protected override IColumns Statistics { get; }

    private protected override long CountOnDisk { get; }

    private protected override Predicate<string>? MayBeConstant => typeof(TKept) == typeof(TState) ? Explainer?.MayBeConstant(Last) : null;

    private protected IExplainsDraws<TState>? Explainer => ((Stepper<TState>)Steppers[0]).Position.Target as IExplainsDraws<TState>;

    private protected sealed override int Walkers { get; }

    /// <summary>The kernel's report, then the summary.</summary>
    public override string ToString() => $"{Report}\n\n{Summary()}";

    private protected override IEnumerable<string> Warnings()
    {
        string[] stopped = IsComplete
            ? []
            : [Text.Invariant($"The run stopped early, with {Chains.Sum(chain => (long)chain.Count)} of its {(long)Options.Chains * Options.Draws} draws.")];
        IEnumerable<string> unseen = _scout is not null && Chains.Any(chain => chain.Count > 0) ? _scout.Warnings(Column) : [];
        IEnumerable<string> noise = NoisyTargets.Warnings(((Stepper<TState>)Steppers[0]).Position);
        return [.. stopped, .. unseen, .. noise, .. Report.Warnings(), .. _columns.Value.Warnings, .. Explainer?.Warnings() ?? []];
    }

    /// <summary>The size of the ensembles that were kept, if they are all of one size, and otherwise 1.</summary>
    private int CommonWalkers() => typeof(TKept).IsAssignableTo(typeof(IEnsemble))
        && Chains.SelectMany(chain => chain).Select(kept => (kept as IEnsemble)?.Count ?? 1).Distinct().ToArray() is [> 1 and int count] ? count : 1;
}
