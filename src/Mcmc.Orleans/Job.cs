namespace Mcmc.Orleans;

/// <summary>A run that every silo's program defines under the same name, so that no function is ever sent.</summary>
public abstract class Job
{
    private protected Job(string name) => Name = name;

    /// <summary>The name by which silos find the job.</summary>
    public string Name { get; }

    /// <summary>A job such as <c>Job.Of("schools", options => model.Sample(options))</c>.</summary>
    /// <param name="name">Its name, the same in every process.</param>
    /// <param name="run">
    /// options => the result. It must pass the options, or a copy made by <c>with</c>, to exactly one call of <c>Sampler.Run</c> or <c>model.Sample</c>.
    /// The launcher runs all of it. A silo runs it as far as that call, once for each run, to learn the target and the kernel.
    /// </param>
    public static Job<TResult> Of<TResult>(string name, Func<RunOptions, TResult> run)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(run);
        return new(name, run);
    }

    /// <summary>The run that the job would make with these options.</summary>
    internal SavedRun PlanFor(RunOptions options)
    {
        var listener = new Listener();
        try
        {
            Invoke(options with { Runner = listener });
        }
        catch (Exception) when (listener.Plan is not null)
        {
            // The listener ends the job at its run, by the only means that there is.
        }

        return listener.Plan ?? throw NoRun();
    }

    internal InvalidOperationException NoRun() => new($"The job '{Name}' must pass its options to exactly one call of Sampler.Run or model.Sample.");

    private protected abstract void Invoke(RunOptions options);

    private sealed class Listener : IChainRunner
    {
        public SavedRun? Plan { get; private set; }

        public void Prepare(SavedRun plan)
        {
            Plan ??= plan;
            throw new OperationCanceledException("A silo runs a job only as far as its sampler.");
        }

        public IChainStore StoreOf(int chain) => throw new System.Diagnostics.UnreachableException();

        public Exception? Advance(IReadOnlyList<IChainStore> stores) => throw new System.Diagnostics.UnreachableException();
    }
}

/// <summary>A job and the type of its result. Make one with <see cref="Job.Of"/>.</summary>
public sealed class Job<TResult> : Job
{
    internal Job(string name, Func<RunOptions, TResult> run)
        : base(name) => Run = run;

    internal Func<RunOptions, TResult> Run { get; }

    private protected override void Invoke(RunOptions options) => Run(options);
}
