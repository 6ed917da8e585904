using System.Collections;

namespace Mcmc;

/// <summary>The kept values of one chain, read from disk a chunk at a time.</summary>
internal sealed class DiskList<TKept>(DrawFile file, DrawCodec<TKept> codec) : IReadOnlyList<TKept>
{
    private readonly int[] _starts = [.. file.Chunks.Select(chunk => chunk.Start.Draws)];
    private Page? _last;

    public int Count => file.Draws;

    public TKept this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
            if (_last is not { } page || (uint)(index - page.Start) >= page.Values.Length)
            {
                int found = Array.BinarySearch(_starts, index);
                DrawChunk chunk = file.Chunks[found >= 0 ? found : ~found - 1];
                _last = page = new(chunk.Start.Draws, Load(chunk));
            }

            return page.Values[index - page.Start];
        }
    }

    public IEnumerator<TKept> GetEnumerator() => file.Chunks.SelectMany(Load).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private TKept[] Load(DrawChunk chunk)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(chunk.Length);
        file.Read(chunk, 0, bytes);
        return codec.Read(chunk, bytes);
    }

    private sealed record Page(int Start, TKept[] Values);
}
