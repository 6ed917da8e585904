namespace Mcmc;

/// <summary>A chain saved in this process's memory, as it is on its way to or from a silo.</summary>
internal class MemoryStore(string name) : IChainStore
{
    public string Name => name;

    public List<byte[]> Chunks { get; } = [];

    public byte[]? State { get; set; }

    public virtual byte[]? ReadState() => State;

    public IEnumerable<ArraySegment<byte>> ReadChunks(long length) =>
        Chunks.TakeWhile(chunk => (length -= chunk.Length) >= 0).Select(chunk => new ArraySegment<byte>(chunk));

    public virtual void Append(long offset, ReadOnlySpan<byte> chunk) => Chunks.Add(chunk.ToArray());

    public virtual bool Commit(byte[] state)
    {
        State = state;
        return true;
    }
}
