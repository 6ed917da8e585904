namespace Mcmc.Orleans;

/// <summary>Takes over a job's run in the process that launched it. That process alone writes checkpoints, so no silo holds anything that cannot be lost.</summary>
internal sealed class Launcher(Job job, RunOptions given, Silos silos, TimeSpan patience) : IChainRunner
{
    private static readonly TimeSpan UsualSegment = TimeSpan.FromSeconds(2);
    private RunOptions? _options;

    public bool HasRun => _options is not null;

    public void Meet(SavedRun plan) => _options = HasRun ? throw job.NoRun() : plan.Options;

    public IChainStore StoreOf(int chain)
    {
        string name = Text.Invariant($"{job.Name}-seed{_options!.Seed}-warmup{_options.Warmup}-thin{_options.Thin}-chain{chain}of{_options.Chains}");
        return silos.Storage is { } storage ? new ProviderStore(storage, name) : new MemoryStore(name);
    }

    public Exception? Advance(IReadOnlyList<IChainStore> stores)
    {
        var request = new SegmentRequest(
            Guid.NewGuid(), 0, job.Name, given.Chains, given.Warmup, given.Draws, given.Thin, given.Seed, 0, _options!.CheckpointInterval ?? UsualSegment, []);
        using var dispatcher = new Dispatcher(silos, request, [.. stores.Select(store => new RemoteChain(store, _options))], patience, _options.Cancellation);
        return dispatcher.RunAsync().GetAwaiter().GetResult();
    }
}
