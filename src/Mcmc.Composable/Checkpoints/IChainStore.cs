namespace Mcmc;

/// <summary>Where one chain is saved: chunks of draws that are only ever appended, and a state that says how many of them count.</summary>
internal interface IChainStore
{
    /// <summary>What messages call it.</summary>
    string Name { get; }

    /// <summary>The last state that was committed, or null.</summary>
    byte[]? ReadState();

    /// <summary>The chunks in the first <paramref name="length"/> bytes. Each is valid until the next.</summary>
    IEnumerable<ArraySegment<byte>> ReadChunks(long length);

    /// <summary>Writes a chunk at the end of those that count, which is <paramref name="offset"/>.</summary>
    void Append(long offset, ReadOnlySpan<byte> chunk);

    /// <summary>Makes the chunks durable, and then replaces the state, wholly or not at all.</summary>
    /// <returns>False if another launcher saved the chain first. The store then holds what that one saved.</returns>
    bool Commit(byte[] state);
}
