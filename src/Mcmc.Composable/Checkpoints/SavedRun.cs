namespace Mcmc;

/// <summary>A run that is saved, whatever its state. A cluster advances its chains through this.</summary>
internal abstract class SavedRun(RunOptions options)
{
    public static IRunStorage Storage { get; } = new Saver();

    public RunOptions Options => options;

    /// <summary>Loads a chain from the state in its store, runs one segment, and saves it there. The earlier draws are not needed.</summary>
    /// <exception cref="SamplingException">A function threw.</exception>
    public abstract void Advance(int chain, IChainStore store, TimeSpan interval, long mostBytes, CancellationToken stop);

    private sealed class Saver : IRunStorage
    {
        public RunResult<TState, TKept> Run<TState, TKept>(RunPlan<TState, TKept> plan) => new SavedRun<TState, TKept>(plan).Run();
    }
}

/// <summary>Runs chains with checkpoints, here or elsewhere.</summary>
internal sealed class SavedRun<TState, TKept>(RunPlan<TState, TKept> given) : SavedRun(given.Options)
{
    // Without a folder, a cluster's draws are also held as the bytes in which they came.
    private const int CopiesInTransit = 3;

    private readonly KernelHistory _history = new(given.Kernel);

    public RunResult<TState, TKept> Run()
    {
        if (Options.DrawsOnDisk && Options.Checkpoint is null)
        {
            throw new ArgumentException("DrawsOnDisk needs a folder for the draws: set Checkpoint as well.");
        }

        Options.Runner?.Prepare(this);
        IEnumerable<int> chains = Enumerable.Range(0, Options.Chains);
        FileStore[] files = Options.Checkpoint is { } folder ? [.. chains.Select(chain => new FileStore(folder, chain))] : [];
        IChainStore[] stores = files.Length > 0 ? [.. files] : [.. chains.Select(Options.Runner!.StoreOf)];
        try
        {
            return Run(given with { ReplacementsUndone = _history.ToUndo(stores, onlyIfWarmedUp: true) }, stores, files);
        }
        finally
        {
            Array.ForEach(files, file => file.Dispose());
        }
    }

    public override void Advance(int chain, IChainStore store, TimeSpan interval, long mostBytes, CancellationToken stop)
    {
        // The launcher has already moved the run to the latest kernel, if it could.
        RunPlan<TState, TKept> plan = given with { ReplacementsUndone = _history.ToUndo([store], onlyIfWarmedUp: false) };
        var recorder = new Recorder<TState, TKept>(plan.NewChain(chain), plan.Keep);
        var saved = new SavedChain<TState, TKept>(plan, _history, recorder, store, holdsDraws: false);
        saved.Load(withDraws: false);
        try
        {
            saved.Advance(interval, mostBytes, stop);
        }
        catch (Exception error) when (error is not CheckpointException)
        {
            throw recorder.Chain.Failure(error);
        }
    }

    private static ColumnsInStorage LeaveDrawsIn(FileStore[] files, SavedChain<TState, TKept>[] chains, string[] statistics)
    {
        DrawFile[] draws = [.. chains.Zip(files, (chain, file) => chain.LeaveDrawsIn(file.DrawsPath))];
        return new(draws.Sum(file => (long)file.Draws), () => DiskColumns.OfDraws(draws), DiskColumns.OfStatistics(draws, statistics));
    }

    private RunResult<TState, TKept> Run(RunPlan<TState, TKept> plan, IChainStore[] stores, FileStore[] files)
    {
        Recorder<TState, TKept>[] recorders = plan.NewRecorders();
        if (!Options.DrawsOnDisk)
        {
            MemoryNeed.RequireRoomToRun(plan, recorders[0], copies: files.Length > 0 ? 1 : CopiesInTransit);
        }

        SavedChain<TState, TKept>[] Saved(bool holdsDraws) =>
            [.. recorders.Zip(stores, (recorder, store) => new SavedChain<TState, TKept>(plan, _history, recorder, store, holdsDraws))];
        SavedChain<TState, TKept>[] chains = Saved(holdsDraws: !Options.DrawsOnDisk && Options.Runner is null);
        using FileStream? sole = Options.Checkpoint is null ? null : FileStore.Lock(Options.Checkpoint);

        // Every chain is checked before any is written, so that a refusal changes nothing.
        Array.ForEach(chains, chain => chain.Load());
        Array.ForEach(chains, chain => chain.Begin());
        Exception? failure = Options.Runner is { } runner ? runner.Advance(stores) : plan.InParallel(recorders, (i, stop) =>
        {
            recorders[i].Reserve(Options.DrawsOnDisk ? 0 : plan.Capacity);
            chains[i].Run(stop);
        });
        if (Options.Runner is not null)
        {
            recorders = plan.NewRecorders();
            chains = Saved(holdsDraws: !Options.DrawsOnDisk);
            Array.ForEach(chains, chain => chain.Load());
        }

        return new(recorders, Options with { Runner = null }, failure)
        {
            InStorage = Options.DrawsOnDisk ? LeaveDrawsIn(files, chains, recorders[0].StatisticNames) : null,
        };
    }
}
