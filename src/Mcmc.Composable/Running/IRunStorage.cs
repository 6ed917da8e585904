namespace Mcmc;

/// <summary>Runs chains that are saved as they go. This is all that running knows of storage.</summary>
internal interface IRunStorage
{
    RunResult<TState, TKept> Run<TState, TKept>(RunPlan<TState, TKept> plan);
}

/// <summary>An error that ends a run as it is, and hands over the draws so far.</summary>
internal interface IRunFailure
{
    void Hold(Draws draws);
}

/// <summary>The chains as far as they came, and what stopped them, if anything did.</summary>
internal sealed record RunResult<TState, TKept>(Recorder<TState, TKept>[] Recorders, RunOptions Options, Exception? Failure)
{
    /// <summary>The columns, if the draws were left in storage and are not in the recorders.</summary>
    public ColumnsInStorage? InStorage { get; init; }
}

/// <summary>The columns of draws that are too many to hold, and how many draws there are in all chains.</summary>
internal sealed record ColumnsInStorage(long Count, Func<StoredColumns> Columns, StoredColumns Statistics);
