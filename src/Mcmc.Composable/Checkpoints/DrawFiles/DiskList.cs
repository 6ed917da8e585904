using System.Collections;

namespace Mcmc;

/// <summary>The kept values of one chain, read from disk a block at a time.</summary>
internal sealed class DiskList<TKept>(DrawFile file, DrawCodec<TKept> codec) : IReadOnlyList<TKept>
{
    private readonly int[] _starts = [.. file.Blocks.Select(block => block.Start.Draws)];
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
                DrawBlock block = file.Blocks[found >= 0 ? found : ~found - 1];
                _last = page = new(block.Start.Draws, Load(block));
            }

            return page.Values[index - page.Start];
        }
    }

    public IEnumerator<TKept> GetEnumerator() => file.Blocks.SelectMany(Load).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private TKept[] Load(DrawBlock block)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(block.Length);
        file.Read(block, 0, bytes);
        return codec.Read(block, bytes);
    }

    private sealed record Page(int Start, TKept[] Values);
}
