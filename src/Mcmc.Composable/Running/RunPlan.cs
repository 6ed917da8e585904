namespace Mcmc;

/// <summary>All that defines a run. It makes the chains, and runs them on this process's threads.</summary>
internal sealed record RunPlan<TState, TKept>(
    Target<TState> Target, Transition<TState> Kernel, Func<int, Rng, TState> Start, Func<TState, TKept> Keep, RunOptions Options)
{
    // A run that goes on until it is cancelled sets no more aside than this.
    private const int OpenEndedCapacity = 1 << 22;

    /// <summary>How far back the kernels are taken, for a run that warmed up before they were replaced.</summary>
    public int ReplacementsUndone { get; init; }

    public IScout<TState>? Scout { get; init; }

    /// <summary>Whether the run is meant to be cancelled, and not to make all its draws.</summary>
    public bool IsOpenEnded => Options.Draws == int.MaxValue && Options.Cancellation.CanBeCanceled;

    /// <summary>The draws of a chain to make room for.</summary>
    public int Capacity => IsOpenEnded ? OpenEndedCapacity : Options.Draws;

    public Chain<TState> NewChain(int index) => new(Target, Kernel, Start, Options, index, replacementsUndone: ReplacementsUndone) { Scout = Scout };

    public Recorder<TState, TKept>[] NewRecorders() => [.. Enumerable.Range(0, Options.Chains).Select(i => new Recorder<TState, TKept>(NewChain(i), Keep))];

    public RunResult<TState, TKept> Run() => Options.Storage?.Run(this) ?? RunInMemory();

    /// <summary>Runs every chain, and stops the others if one fails. It gives the first failure, or null.</summary>
    public Exception? InParallel(Recorder<TState, TKept>[] recorders, Action<int, CancellationToken> run)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Options.Cancellation);
        Exception? failure = null;
        int coresOfEach = StaticInitialiser.IsRunning() ? 1 : Math.Min(Options.Threads, Environment.ProcessorCount) / Math.Max(1, recorders.Length);
        Workers.For(recorders.Length, Options.Threads, i =>
        {
            SharedLoop.SpareCores = Math.Max(0, coresOfEach - 1);
            try
            {
                run(i, stop.Token);
            }
            catch (Exception error) when (Options.Cancellation.IsCancellationRequested && IsCancellation(error))
            {
                // A user's function saw the cancellation first.
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, IsOfStorage(error) ? error : recorders[i].Chain.Failure(error), null);
                stop.Cancel();
            }
        });
        return failure;
    }

    // A SamplingException here comes from a run inside a user's function.
    private static bool IsOfStorage(Exception error) => error is IRunFailure and not SamplingException;

    private static bool IsCancellation(Exception error) => (IsOfStorage(error) ? error.InnerException : error) is OperationCanceledException;

    private RunResult<TState, TKept> RunInMemory()
    {
        Recorder<TState, TKept>[] recorders = NewRecorders();
        MemoryNeed.RequireRoomToRun(this, recorders[0], copies: 1);
        return new(recorders, Options, InParallel(recorders, (i, stop) =>
        {
            recorders[i].Reserve(Capacity);
            recorders[i].RunInMemory(Options.Draws, stop);
        }));
    }
}
