using System.Collections;

namespace Mcmc;

/// <summary>
/// A chain's draws, with the short vectors or model points among the first of them held as rows of a few large arrays.
/// The garbage collector would otherwise copy each draw from generation to generation, which can cost more than making it.
/// </summary>
/// <param name="loose">The draws that follow the packed ones.</param>
internal sealed class PackedDraws<TKept>(List<TKept> loose) : IReadOnlyList<TKept>
{
    /// <summary>Few enough draws that they are still young when they are packed.</summary>
    public const int Batch = 64;

    private const int WidestRow = 4096, ChunkLength = 3 << 20;
    private readonly List<double[]> _chunks = [];
    private IOwnedValue? _example;
    private int _packed, _width, _chunkRows;

    public static bool Suits => typeof(TKept) == typeof(Vec<double>) || typeof(TKept).IsAssignableTo(typeof(IOwnedValue));

    public int Count => _packed + loose.Count;

    public TKept this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            if (index >= _packed)
            {
                return loose[index - _packed];
            }

            double[] numbers = Row(index).ToArray();
            return _example is null ? (TKept)(object)Vec.Own(numbers) : (TKept)_example.FromNumbers(numbers);
        }
    }

    /// <summary>Packs the loose draws. False if it met one of another shape, which stays loose with all that follow.</summary>
    public bool TryPack(int drawsInAll)
    {
        int taken = 0;
        while (taken < loose.Count && TryAdd(loose[taken], drawsInAll))
        {
            taken++;
        }

        loose.RemoveRange(0, taken);
        return loose.Count == 0;
    }

    public IEnumerator<TKept> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Span<double> Row(int index) => _chunks[index / _chunkRows].AsSpan(index % _chunkRows * _width, _width);

    private bool TryAdd(TKept draw, int drawsInAll)
    {
        IOwnedValue? owned = typeof(TKept).IsValueType ? null : draw as IOwnedValue;
        ReadOnlySpan<double> numbers = draw is Vec<double> vector ? vector.Span : owned is null ? [] : owned.Values;
        if (_packed == 0 && numbers.Length > 0)
        {
            // Equal chunks, so that the last is all but full.
            double chunks = Math.Ceiling((double)drawsInAll * numbers.Length / ChunkLength);
            (_example, _width, _chunkRows) = (owned, numbers.Length, (int)Math.Ceiling(drawsInAll / chunks));
        }

        if (numbers.Length is 0 or > WidestRow || numbers.Length != _width || owned?.Owner != _example?.Owner)
        {
            return false;
        }

        if (_packed == (long)_chunks.Count * _chunkRows)
        {
            _chunks.Add(LargeArray.Allocate(_chunkRows * _width));
        }

        numbers.CopyTo(Row(_packed++));
        return true;
    }
}
