namespace Mcmc.Orleans;

/// <summary>Takes over a job's run in the process that launched it. That process alone writes checkpoints, so any silo may be lost.</summary>
internal sealed class Launcher(Job job, RunOptions given, Silos silos, TimeSpan patience) : IChainRunner
{
    private static readonly TimeSpan UsualSegment = TimeSpan.FromSeconds(2);
    private RunOptions? _options;

    public bool HasRun => _options is not null;

    public void Prepare(SavedRun plan) => _options = HasRun ? throw job.NoRun() : plan.Options;

    public IChainStore StoreOf(int chain)
    {
        string name = Text.Invariant($"{job.Name}-seed{_options!.Seed}-warmup{_options.Warmup}-thin{_options.Thin}-chain{chain}of{_options.Chains}");
        return silos.Storage is { } storage ? new ProviderStore(storage, name) : new MemoryStore(name);
    }

    public Exception? Advance(IReadOnlyList<IChainStore> stores)
    {
        TimeSpan length = _options!.CheckpointInterval ?? UsualSegment;
        var request = new SegmentRequest(Guid.NewGuid(), Slot: 0, job.Name, RunSettings.Of(given), Chain: 0, length, State: []);
        using var dispatcher = new Dispatcher(silos, request, [.. stores.Select(store => new RemoteChain(store, _options))], patience, _options.Cancellation);
        return dispatcher.RunAsync().GetAwaiter().GetResult();
    }
}
