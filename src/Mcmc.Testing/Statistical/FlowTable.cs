using System.Runtime.CompilerServices;

namespace Mcmc.Testing;

/// <summary>Counts the moves of one statistic from cell to cell. Its contrasts see faults that lie in a tail or a narrow region.</summary>
internal sealed class FlowTable(Scale scale, int steps)
{
    private const int Cells = Scale.Cells;
    private readonly long[] _counts = new long[Cells * Cells];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(byte[] from, byte[] to)
    {
        for (int i = 0; i < from.Length; i++)
        {
            _counts[from[i] * Cells + to[i]]++;
        }
    }

    /// <summary>As many draws must enter each cell, and each lower tail, as leave it. Under balance the same holds for each pair of cells.</summary>
    public void Weigh(Evidence evidence, double share, Guarantee guarantee)
    {
        int[] used = [.. Enumerable.Range(0, scale.Edges + 1), Scale.Absent];
        share /= guarantee == Guarantee.Symmetric ? 3 : 2;
        long intoTail = 0, outOfTail = 0;
        foreach (int cell in used)
        {
            long entered = 0, left = 0;
            foreach (int other in used)
            {
                (long forth, long back) = other == cell ? (0, 0) : (_counts[cell * Cells + other], _counts[other * Cells + cell]);
                (entered, left) = (entered + back, left + forth);
                (intoTail, outOfTail) = other > cell ? (intoTail + back, outOfTail + forth) : (intoTail - forth, outOfTail - back);
                if (other > cell && guarantee == Guarantee.Symmetric && evidence.IsStrongest(Tally.OfCounts(forth, back), 2 * share / used.Length / (used.Length - 1), guarantee))
                {
                    evidence.Report(
                        Text.Invariant($"{Evidence.After(steps)}, {scale.Name} had gone from {scale.DescribeCell(cell)} to {scale.DescribeCell(other)} in {forth:N0} draws, but the other way in {back:N0}"),
                        Tally.OfCounts(forth, back));
                }
            }

            if (evidence.IsStrongest(Tally.OfCounts(entered, left), share / used.Length, guarantee))
            {
                Report(evidence, scale.DescribeCell(cell), entered, left, RowTotal(cell));
            }

            if (cell < scale.Edges && evidence.IsStrongest(Tally.OfCounts(intoTail, outOfTail), share / scale.Edges, guarantee))
            {
                ReportTail(evidence, cell, intoTail, outOfTail);
            }
        }
    }

    private long RowTotal(int cell) => _counts.Skip(cell * Cells).Take(Cells).Sum();

    /// <summary>Speaks of the smaller side of an edge.</summary>
    private void ReportTail(Evidence evidence, int edge, long entered, long left)
    {
        long below = Enumerable.Range(0, edge + 1).Sum(RowTotal), above = _counts.Sum() - below;
        if (below <= above || RowTotal(Scale.Absent) > 0)
        {
            Report(evidence, scale.DescribeEdge(edge), entered, left, below);
        }
        else
        {
            Report(evidence, scale.DescribeAbove(edge), entered: left, left: entered, above);
        }
    }

    private void Report(Evidence evidence, string region, long entered, long left, long before)
    {
        double all = _counts.Sum() / 100.0;
        evidence.Report(
            Text.Invariant($"{Evidence.After(steps)}, {scale.Name} is {region} in {(before + entered - left) / all:G4}% of draws, against {before / all:G4}% at the start"),
            Tally.OfCounts(entered, left));
    }
}
