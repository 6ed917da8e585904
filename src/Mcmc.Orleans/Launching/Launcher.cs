namespace Mcmc.Orleans;

/// <summary>Takes over a job's run in the process that launched it. That process alone writes checkpoints, so any silo may be lost.</summary>
internal sealed class Launcher(Job job, RunOptions given, Member member) : IChainRunner
{
    private static readonly TimeSpan UsualSegment = TimeSpan.FromSeconds(2);
    private RunOptions? _options;

    public bool HasRun => _options is not null;

    public void Prepare(SavedRun plan) => _options = HasRun ? throw job.NoRun() : plan.Options;

    public IChainStore StoreOf(int chain) => ProviderStore.For(member, job, _options!, chain);

    public Exception? Advance(IReadOnlyList<IChainStore> stores)
    {
        TimeSpan length = _options!.CheckpointInterval ?? UsualSegment;
        var request = new SegmentRequest(Guid.NewGuid(), Slot: 0, job.Name, RunSettings.Of(given), Chain: 0, length, State: []);
        using var dispatcher = new Dispatcher(member, request, [.. stores.Select(store => new RemoteChain(store, _options))], _options.Cancellation);
        return dispatcher.RunAsync().GetAwaiter().GetResult();
    }
}
