using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace Mcmc.Testing;

/// <summary>
/// Maps one statistic to a cell and to a bounded normal score, by the quantiles of a pilot sample. The map is fixed before the
/// test draws are made, so a poor pilot can cost power but cannot cause a false alarm.
/// </summary>
internal sealed class Scale
{
    /// <summary>The last cell is for a statistic that is absent or NaN.</summary>
    public const int Cells = 33, Absent = Cells - 1;

    /// <summary>Normal scores are cut off here and divided by this, so that they lie between -1 and 1.</summary>
    public const double LargestScore = 3;

    private const int MostEdges = Cells - 2;
    private const double EdgeSpacing = 0.24;
    private static readonly double[] Quantiles = [.. Enumerable.Range(-MostEdges / 2, MostEdges).Select(k => Normal.CDF(0, 1, k * EdgeSpacing))];

    // Cell c holds the values above edge c - 1, up to and with edge c. In it the score is a line through its upper edge.
    private readonly double[] _edges = new double[MostEdges + 1];
    private readonly (double Edge, double Score, double Slope)[] _lines = new (double, double, double)[Cells - 1];
    private readonly double[] _shares;
    private readonly bool _isDiscrete;

    public Scale(string name, IEnumerable<double> pilot)
    {
        double[] sorted = [.. pilot.Where(double.IsFinite).DefaultIfEmpty()];
        Array.Sort(sorted);
        double[] few = [.. sorted.Distinct().Take(MostEdges)];
        _isDiscrete = few.Length < MostEdges;
        double[] edges = _isDiscrete ? [Math.BitDecrement(few[0]), .. few] : [.. Quantiles.Select(p => sorted[(int)(p * sorted.Length)]).Distinct()];
        (Name, Edges) = (name, edges.Length);
        Array.Fill(_edges, double.PositiveInfinity);
        edges.CopyTo(_edges, 0);
        _shares = [.. edges.Select(edge => CountUpTo(sorted, edge) / (double)sorted.Length)];
        for (int c = 0; c < Edges; c++)
        {
            double midRank = (CountUpTo(sorted, Math.BitDecrement(edges[c])) + CountUpTo(sorted, edges[c]) + 1) / (2.0 * sorted.Length + 2);
            double score = Normal.InvCDF(0, 1, midRank) / LargestScore;
            double slope = c == 0 ? 0 : (score - _lines[c - 1].Score) / (edges[c] - edges[c - 1]);
            _lines[c] = (edges[c], score, double.IsFinite(slope) ? slope : 0);
        }

        _lines[Edges] = _lines[Edges - 1] with { Slope = 0 };
    }

    public string Name { get; }

    public int Edges { get; }

    /// <summary>The share of the pilot that is not above an edge.</summary>
    public double ShareUpTo(int edge) => _shares[edge];

    public string DescribeEdge(int edge) => _isDiscrete && edge == 0 ? Text.Invariant($"below {_edges[1]:G4}") : Text.Invariant($"at most {_edges[edge]:G4}");

    public string DescribeAbove(int edge) => Text.Invariant($"above {_edges[edge]:G4}");

    public string DescribeCell(int cell) =>
        cell == Absent ? "absent"
        : cell == 0 ? DescribeEdge(0)
        : cell >= Edges ? DescribeAbove(Edges - 1)
        : _isDiscrete ? Text.Invariant($"at {_edges[cell]:G4}")
        : Text.Invariant($"between {_edges[cell - 1]:G4} and {_edges[cell]:G4}");

    // A verdict is often a process's first work, and would be half over before tiered compilation reached its loops.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Scored Apply(double[] values, int count)
    {
        var scored = new Scored(new byte[count], GC.AllocateUninitializedArray<double>(count), GC.AllocateUninitializedArray<double>(count));
        double[] edges = _edges;
        for (int i = 0; i < count; i++)
        {
            // A bisection without branches, which could not be predicted.
            double x = values[i];
            int cell = (x > edges[15] ? 1 : 0) << 4;
            cell += (x > edges[cell + 7] ? 1 : 0) << 3;
            cell += (x > edges[cell + 3] ? 1 : 0) << 2;
            cell += (x > edges[cell + 1] ? 1 : 0) << 1;
            cell += x > edges[cell] ? 1 : 0;
            (double edge, double score, double slope) = _lines[cell];
            score += slope * (x - edge);
            score = double.IsNaN(score) ? 0 : double.ClampNative(score, -1, 1);
            scored.Cells[i] = (byte)(double.IsNaN(x) ? Absent : cell);
            scored.Scores[i] = score;
            scored.Spreads[i] = score * score - 1 / (LargestScore * LargestScore);
        }

        return scored;
    }

    private static int CountUpTo(double[] sorted, double value)
    {
        (int low, int high) = (0, sorted.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = sorted[middle] <= value ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}

/// <summary>One statistic of a batch of states: its cells, its scores from -1 to 1, and their centred squares, which span at most 1.</summary>
internal sealed record Scored(byte[] Cells, double[] Scores, double[] Spreads);
