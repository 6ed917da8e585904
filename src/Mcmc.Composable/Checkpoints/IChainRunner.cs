namespace Mcmc;

/// <summary>Advances a run's chains somewhere else. The run then loads them from their stores, as it would a checkpoint.</summary>
internal interface IChainRunner
{
    /// <summary>Called first, before any chain is started.</summary>
    void Prepare(SavedRun run);

    /// <summary>The store of a chain, for a run that has no checkpoint folder.</summary>
    IChainStore StoreOf(int chain);

    /// <summary>Takes the chains to their ends, or until the run is cancelled. It gives the first failure, or null.</summary>
    Exception? Advance(IReadOnlyList<IChainStore> stores);
}
