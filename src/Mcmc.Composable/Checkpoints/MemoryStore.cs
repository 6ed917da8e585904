namespace Mcmc;

/// <summary>A chain saved in this process's memory, as it is on its way to or from a silo.</summary>
internal class MemoryStore(string name) : IChainStore
{
    public string Name => name;

    public List<byte[]> Blocks { get; } = [];

    public byte[]? State { get; set; }

    public virtual byte[]? ReadState() => State;

    public IEnumerable<ArraySegment<byte>> ReadBlocks(long length) =>
        Blocks.TakeWhile(block => (length -= block.Length) >= 0).Select(block => new ArraySegment<byte>(block));

    public virtual void Append(long offset, ReadOnlySpan<byte> block) => Blocks.Add(block.ToArray());

    public virtual void Commit(byte[] state) => State = state;
}
