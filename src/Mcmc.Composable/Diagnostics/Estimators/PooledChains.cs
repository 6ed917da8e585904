using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The draws of one quantity that are present, chain after chain, and the equal half chains that diagnostics compare.</summary>
internal sealed class PooledChains
{
    // Chains are cut to a common length. One this much shorter than the longest would waste the others, and is left out.
    private const int LargestLengthRatio = 4;

    // A chain that never moves is stuck if the others suggest this many moves: a chance of about one in a million.
    private const double MovesExpectedOfAStuckChain = 14;

    private readonly int[] _starts;
    private readonly int[] _halfStarts;

    public PooledChains(double[][] chains)
    {
        ArgumentNullException.ThrowIfNull(chains);
        foreach (double[] chain in chains)
        {
            Recorded = checked(Recorded + (chain ?? throw new ArgumentException("chains must not hold null.", nameof(chains))).Length);
        }

        double[] values = GC.AllocateUninitializedArray<double>(Recorded);
        _starts = new int[chains.Length + 1];
        int longest = 0;
        for (int c = 0; c < chains.Length; c++)
        {
            _starts[c + 1] = _starts[c] + CopyPresent(chains[c], values.AsSpan(_starts[c]));
            longest = Math.Max(longest, Length(c));
        }

        Values = _starts[^1] == Recorded ? values : values[.._starts[^1]];
        int common = longest, halves = 0;
        for (int c = 0; c < chains.Length; c++)
        {
            common = IsCompared(c) ? Math.Min(common, Length(c)) : common;
        }

        HalfLength = common / 2;
        _halfStarts = new int[2 * chains.Length];
        for (int c = 0; c < chains.Length; c++)
        {
            if (IsCompared(c))
            {
                _halfStarts[halves++] = _starts[c];
                _halfStarts[halves++] = _starts[c] + common - HalfLength;
            }
        }

        ComparedChains = halves / 2;

        bool IsCompared(int c) => (long)Length(c) * LargestLengthRatio >= longest;
    }

    public double[] Values { get; }

    /// <summary>The number of draws, absent ones included.</summary>
    public int Recorded { get; }

    public int HalfLength { get; }

    public int ComparedChains { get; }

    /// <summary>The half chains of something that is laid out like <see cref="Values"/>, one after another.</summary>
    public double[] Split(double[] pooled)
    {
        double[] halves = GC.AllocateUninitializedArray<double>(2 * ComparedChains * HalfLength);
        for (int h = 0; h < 2 * ComparedChains; h++)
        {
            Array.Copy(pooled, _halfStarts[h], halves, h * HalfLength, HalfLength);
        }

        return halves;
    }

    /// <summary>Keeps the sorted draws that lie in a half chain, with their positions among the half chains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SortedDraws Split(SortedDraws sorted)
    {
        int count = 2 * ComparedChains * HalfLength;
        if (count == Values.Length)
        {
            return sorted;
        }

        int[] splitPosition = new int[Values.Length];
        Array.Fill(splitPosition, -1);
        for (int i = 0; i < count; i++)
        {
            splitPosition[_halfStarts[i / HalfLength] + i % HalfLength] = i;
        }

        var kept = new SortedDraws(new double[count], new int[count]);
        for (int i = 0, k = 0; i < Values.Length; i++)
        {
            if (splitPosition[sorted.Positions[i]] is >= 0 and int position)
            {
                (kept.Values[k], kept.Positions[k]) = (sorted.Values[i], position);
                k++;
            }
        }

        return kept;
    }

    /// <summary>
    /// The chains that keep one value which the others soon leave or never take. A chain that merely
    /// saw no rare event of a discrete quantity is not among them. Nor is any chain of a constant.
    /// </summary>
    public List<int> StuckChains() => [.. Enumerable.Range(0, _starts.Length - 1).Where(IsStuck)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CopyPresent(double[] chain, Span<double> destination)
    {
        int count = 0;
        foreach (double value in chain)
        {
            destination[count] = value;
            count += double.IsNaN(value) ? 0 : 1;
        }

        return count;
    }

    private bool IsStuck(int chain)
    {
        if (Length(chain) <= MovesExpectedOfAStuckChain || !Sums.IsConstant(Chain(chain)))
        {
            return false;
        }

        double expectedMoves = (Length(chain) - 1) * ChanceOfLeaving(Chain(chain)[0]);
        return expectedMoves >= MovesExpectedOfAStuckChain && !Sums.IsConstant(Values);
    }

    private int Length(int chain) => _starts[chain + 1] - _starts[chain];

    private ReadOnlySpan<double> Chain(int chain) => Values.AsSpan(_starts[chain], Length(chain));

    /// <summary>Estimated from the chains that move at all. A value that they never take counts as left at once.</summary>
    private double ChanceOfLeaving(double value)
    {
        double visits = 1, departures = 1;
        for (int other = 0; other < _starts.Length - 1; other++)
        {
            ReadOnlySpan<double> draws = Sums.IsConstant(Chain(other)) ? [] : Chain(other);
            for (int i = 1; i < draws.Length; i++)
            {
                visits += draws[i - 1] == value ? 1 : 0;
                departures += draws[i - 1] == value && draws[i] != value ? 1 : 0;
            }
        }

        return departures / visits;
    }
}
