namespace Mcmc;

/// <summary>All that defines a run, whatever its state. A cluster advances its chains through this.</summary>
internal abstract class RunPlan(RunOptions options)
{
    public RunOptions Options => options;

    /// <summary>Loads a chain from the state in its store, runs one segment, and saves it there. The earlier draws are not needed.</summary>
    /// <exception cref="SamplingException">A function threw.</exception>
    public abstract void Advance(int chain, IChainStore store, TimeSpan interval, long mostBytes, CancellationToken stop);
}

/// <summary>Runs chains in memory, with checkpoints, or elsewhere.</summary>
internal sealed class RunPlan<TState, TKept>(Target<TState> target, Transition<TState> kernel, Func<int, Rng, TState> start, Func<TState, TKept> keep, RunOptions options)
    : RunPlan(options)
{
    // A run that goes on until it is cancelled sets no more aside than this.
    private const int OpenEndedCapacity = 1 << 22;

    public Target<TState> Target => target;

    public Func<TState, TKept> Keep => keep;

    public KernelOutline Outline => field ??= new(kernel);

    /// <summary>Whether the run is meant to be cancelled, and not to make all its draws.</summary>
    public bool IsOpenEnded => Options.Draws == int.MaxValue && Options.Cancellation.CanBeCanceled;

    private bool IsSaved => Options.Checkpoint is not null || Options.Runner is not null;

    private int Capacity => Options.DrawsOnDisk ? 0 : IsOpenEnded ? OpenEndedCapacity : Options.Draws;

    public Chain<TState> NewChain(int index) => new(target, kernel, start, Options, index);

    /// <summary>The chains as far as they came, and what stopped them, if anything did.</summary>
    public (Recorder<TState, TKept>[] Recorders, Exception? Failure) Run()
    {
        if (Options.DrawsOnDisk && Options.Checkpoint is null)
        {
            throw new ArgumentException("DrawsOnDisk needs a folder for the draws: set Checkpoint as well.");
        }

        Options.Runner?.Meet(this);
        Recorder<TState, TKept>[] recorders = NewRecorders();
        MemoryNeed.RequireRoomToRun(this, recorders[0]);
        return IsSaved ? RunSaved(recorders) : (recorders, InParallel(recorders, (i, stop) => recorders[i].RunInMemory(Options.Draws, stop)));
    }

    public override void Advance(int chain, IChainStore store, TimeSpan interval, long mostBytes, CancellationToken stop)
    {
        var recorder = new Recorder<TState, TKept>(NewChain(chain), keep);
        var saved = new SavedChain<TState, TKept>(this, recorder, store, holdsDraws: false);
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

    private Recorder<TState, TKept>[] NewRecorders() => [.. Enumerable.Range(0, Options.Chains).Select(i => new Recorder<TState, TKept>(NewChain(i), keep))];

    private (Recorder<TState, TKept>[], Exception?) RunSaved(Recorder<TState, TKept>[] recorders)
    {
        FileStore[] files = Options.Checkpoint is { } folder ? [.. recorders.Select((_, i) => new FileStore(folder, i))] : [];
        IChainStore[] stores = files.Length > 0 ? [.. files] : [.. recorders.Select((_, i) => Options.Runner!.StoreOf(i))];
        SavedChain<TState, TKept>[] Saved(bool holdsDraws) => [.. recorders.Select((recorder, i) => new SavedChain<TState, TKept>(this, recorder, stores[i], holdsDraws))];
        SavedChain<TState, TKept>[] chains = Saved(holdsDraws: !Options.DrawsOnDisk && Options.Runner is null);
        using FileStream? sole = Options.Checkpoint is null ? null : FileStore.Lock(Options.Checkpoint);
        try
        {
            // Every chain is checked before any is written, so that a refusal changes nothing.
            Array.ForEach(chains, chain => chain.Load());
            Array.ForEach(chains, chain => chain.Begin());
            Exception? failure = Options.Runner is { } runner ? runner.Advance(stores) : InParallel(recorders, (i, stop) => chains[i].Run(stop));
            if (Options.Runner is not null)
            {
                recorders = NewRecorders();
                chains = Saved(holdsDraws: !Options.DrawsOnDisk);
                Array.ForEach(chains, chain => chain.Load());
            }

            for (int i = 0; Options.DrawsOnDisk && i < chains.Length; i++)
            {
                chains[i].LeaveDrawsIn(files[i].DrawsPath);
            }

            return (recorders, failure);
        }
        finally
        {
            Array.ForEach(files, file => file.Dispose());
        }
    }

    private Exception? InParallel(Recorder<TState, TKept>[] recorders, Action<int, CancellationToken> run)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Options.Cancellation);
        Exception? failure = null;
        Workers.For(recorders.Length, Options.Threads, i =>
        {
            try
            {
                recorders[i].Reserve(Capacity, IsSaved);
                run(i, stop.Token);
            }
            catch (Exception error) when (Options.Cancellation.IsCancellationRequested && error is OperationCanceledException or CheckpointException { InnerException: OperationCanceledException })
            {
                // A user's function saw the cancellation first.
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, error as CheckpointException ?? (Exception)recorders[i].Chain.Failure(error), null);
                stop.Cancel();
            }
        });
        return failure;
    }
}
