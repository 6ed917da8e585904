namespace Mcmc;

/// <summary>Runs a kernel on a target.</summary>
public static partial class Sampler
{
    /// <summary>Runs chains in parallel, all from one start, and keeps their states.</summary>
    /// <exception cref="ArgumentException">The log density at the start is not finite, the kernel does not fit the target, or the draws cannot fit in memory.</exception>
    /// <exception cref="CheckpointException">The checkpoint cannot be made, written or used.</exception>
    /// <exception cref="SamplingException">A function threw. The exception holds the draws so far.</exception>
    public static Trace<TState> Run<TState>(Target<TState> target, Transition<TState> kernel, TState start, RunOptions? options = null) =>
        Run(target, kernel, (_, _) => start, options);

    /// <summary>Runs chains in parallel, each from its own start: (chain, rng) => state.</summary>
    /// <inheritdoc cref="Run{TState}(Target{TState}, Transition{TState}, TState, RunOptions)" path="/exception"/>
    public static Trace<TState> Run<TState>(Target<TState> target, Transition<TState> kernel, Func<int, Rng, TState> start, RunOptions? options = null) =>
        Run(target, kernel, start, state => state, options ?? new(), result => new Trace<TState>(result));

    /// <summary>Runs chains from one start, and keeps only <paramref name="keep"/>(state) of each draw: a number, a vector or a record.</summary>
    /// <inheritdoc cref="Run{TState}(Target{TState}, Transition{TState}, TState, RunOptions)" path="/exception"/>
    public static Trace<TState, TKept> Run<TState, TKept>(
        Target<TState> target, Transition<TState> kernel, TState start, Func<TState, TKept> keep, RunOptions? options = null) =>
        Run(target, kernel, (_, _) => start, keep, options);

    /// <summary>Runs chains, each from its own start, and keeps only <paramref name="keep"/>(state) of each draw.</summary>
    /// <inheritdoc cref="Run{TState}(Target{TState}, Transition{TState}, TState, RunOptions)" path="/exception"/>
    public static Trace<TState, TKept> Run<TState, TKept>(
        Target<TState> target, Transition<TState> kernel, Func<int, Rng, TState> start, Func<TState, TKept> keep, RunOptions? options = null) =>
        Run(target, kernel, start, keep, options ?? new(), result => new Trace<TState, TKept>(result));

    /// <summary>
    /// The draws that <c>Run</c> gives for one chain, lazily and in constant memory. The stream is endless unless
    /// <see cref="RunOptions.Draws"/> is set. Each enumeration starts again and gives the same draws.
    /// </summary>
    /// <inheritdoc cref="Run{TState}(Target{TState}, Transition{TState}, TState, RunOptions)" path="/exception"/>
    public static IEnumerable<TState> Stream<TState>(Target<TState> target, Transition<TState> kernel, TState start, RunOptions? options = null, int chain = 0)
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentOutOfRangeException.ThrowIfNegative(chain);
        RunOptions used = options ?? new();
        if (used.Storage is not null)
        {
            throw new ArgumentException("A stream saves nothing, so it takes neither Checkpoint nor DrawsOnDisk. Use Run with both.", nameof(options));
        }

        Chain<TState> Begin() => new(target, kernel, (_, _) => start, used, chain, endless: used.GivenDraws is null);

        // Started once here as well, so that bad input is refused now and not at the first draw.
        return Enumerate(Begin, IsDeep(Begin().Stepper), used.Cancellation);
    }

    internal static TTrace Run<TState, TKept, TTrace>(RunPlan<TState, TKept> plan, Func<RunResult<TState, TKept>, TTrace> makeTrace)
        where TTrace : Draws
    {
        RunResult<TState, TKept> result = plan.Run();
        TTrace trace = makeTrace(result);
        (result.Failure as IRunFailure)?.Hold(trace);
        return result.Failure is null ? trace : throw result.Failure;
    }

    private static TTrace Run<TState, TKept, TTrace>(
        Target<TState> target,
        Transition<TState> kernel,
        Func<int, Rng, TState> start,
        Func<TState, TKept> keep,
        RunOptions options,
        Func<RunResult<TState, TKept>, TTrace> makeTrace)
        where TTrace : Draws
    {
        ArgumentNullException.ThrowIfNull(target);
        ArgumentNullException.ThrowIfNull(kernel);
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(keep);
        var plan = new RunPlan<TState, TKept>(target, kernel, start, keep, options);
        return Run(plan with { Scout = StartScout.For(plan) }, makeTrace);
    }

    /// <summary>Whether a step might overflow an ordinary thread's stack.</summary>
    private static bool IsDeep(Stepper root) =>
        Tree.Walk((Node: root, Depth: 0), at => [.. at.Node.Parts.Select(part => (part, at.Depth + 1))]).Any(at => at.Depth > 500);

    private static IEnumerable<TState> Enumerate<TState>(Func<Chain<TState>> begin, bool isDeep, CancellationToken stop)
    {
        Chain<TState> chain = begin();
        Func<bool>? onOwnStack = isDeep && !StaticInitialiser.IsRunning() ? () => chain.NextDraw(stop) : null;
        while (true)
        {
            try
            {
                if (!(onOwnStack is null ? chain.NextDraw(stop) : DeepStack.Run(onOwnStack)))
                {
                    yield break;
                }
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                yield break;
            }
            catch (Exception error)
            {
                throw chain.Failure(error);
            }

            yield return chain.State;
        }
    }
}
