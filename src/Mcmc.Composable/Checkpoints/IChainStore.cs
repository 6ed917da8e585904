namespace Mcmc;

/// <summary>Where one chain is saved: blocks of draws that are only ever appended, and a state that says how many of them count.</summary>
internal interface IChainStore
{
    /// <summary>What messages call it.</summary>
    string Name { get; }

    /// <summary>The last state that was committed, or null.</summary>
    byte[]? ReadState();

    /// <summary>The blocks in the first <paramref name="length"/> bytes. Each is valid until the next.</summary>
    IEnumerable<ArraySegment<byte>> ReadBlocks(long length);

    /// <summary>Writes a block at the end of those that count, which is <paramref name="offset"/>.</summary>
    void Append(long offset, ReadOnlySpan<byte> block);

    /// <summary>Makes the blocks durable, and then replaces the state, wholly or not at all.</summary>
    void Commit(byte[] state);
}

/// <summary>Advances a run's chains somewhere else. The run then loads them from their stores, as it would a checkpoint.</summary>
internal interface IChainRunner
{
    /// <summary>Called first, before any chain is started.</summary>
    void Meet(SavedRun run);

    /// <summary>The store of a chain, for a run that has no checkpoint folder.</summary>
    IChainStore StoreOf(int chain);

    /// <summary>Takes the chains to their ends, or until the run is cancelled. It gives the first failure, or null.</summary>
    Exception? Advance(IReadOnlyList<IChainStore> stores);
}
