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
        bool comparesPairs = guarantee == Guarantee.Symmetric;
        double shareOfKind = share / (comparesPairs ? 3 : 2);
        double shareOfPair = 2 * shareOfKind / used.Length / (used.Length - 1);
        long intoTail = 0, outOfTail = 0;
        foreach (int cell in used)
        {
            long entered = 0, left = 0;
            foreach (int other in used.Where(other => other != cell))
            {
                (long forth, long back) = (Count(cell, other), Count(other, cell));
                (entered, left) = (entered + back, left + forth);

                // The cell joins the lower tail: its flows with higher cells now cross the edge, and those with lower ones no longer do.
                (intoTail, outOfTail) = other > cell ? (intoTail + back, outOfTail + forth) : (intoTail - forth, outOfTail - back);
                if (comparesPairs && other > cell && evidence.IsStrongest(Tally.OfCounts(forth, back), shareOfPair, guarantee))
                {
                    ReportPair(evidence, cell, other);
                }
            }

            if (evidence.IsStrongest(Tally.OfCounts(entered, left), shareOfKind / used.Length, guarantee))
            {
                Report(evidence, scale.DescribeCell(cell), entered, left, RowTotal(cell));
            }

            if (cell < scale.Edges && evidence.IsStrongest(Tally.OfCounts(intoTail, outOfTail), shareOfKind / scale.Edges, guarantee))
            {
                ReportTail(evidence, cell, intoTail, outOfTail);
            }
        }
    }

    private long Count(int from, int to) => _counts[from * Cells + to];

    private long RowTotal(int cell) => _counts.Skip(cell * Cells).Take(Cells).Sum();

    private void ReportPair(Evidence evidence, int cell, int other)
    {
        (long forth, long back) = (Count(cell, other), Count(other, cell));
        string move = $"{scale.Name} had gone from {scale.DescribeCell(cell)} to {scale.DescribeCell(other)}";
        evidence.Report($"{Evidence.After(steps)}, {move} in {forth:N0} draws, but the other way in {back:N0}", Tally.OfCounts(forth, back));
    }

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
        double onePercent = _counts.Sum() / 100.0;
        double percentBefore = before / onePercent, percentAfter = (before + entered - left) / onePercent;
        evidence.Report(
            $"{Evidence.After(steps)}, {scale.Name} is {region} in {percentAfter:G4}% of draws, against {percentBefore:G4}% at the start",
            Tally.OfCounts(entered, left));
    }
}
