using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mcmc.Testing;

/// <summary>A batch of scored states before and after some steps. A direction is 1 where the kernel ran, and -1 where its reversal did.</summary>
internal sealed class Pairs(Scored[] before, Scored[] after, double[] directions, double[] ones)
{
    private readonly double[]?[] _changes = new double[before.Length][];
    private readonly double[]?[] _directedChanges = new double[before.Length][];

    public Scored[] Before => before;

    public Scored[] After => after;

    public double[] Directions => directions;

    public double[] Ones => ones;

    /// <summary>The tally of (a b - c d) / 2, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Tally HalfDifference(double[] a, double[] b, double[] c, double[] d)
    {
        Vector<double> sum = default, squares = default;
        for (int i = 0; i < a.Length; i += Vector<double>.Count)
        {
            Vector<double> contrast = new Vector<double>(a, i) * new Vector<double>(b, i) - new Vector<double>(c, i) * new Vector<double>(d, i);
            sum += contrast;
            squares += contrast * contrast;
        }

        return new(Vector.Sum(sum) / 2, Vector.Sum(squares) / 4);
    }

    /// <summary>The tally of a b c, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Tally Product(double[] a, double[] b, double[] c)
    {
        Vector<double> sum = default, squares = default;
        for (int i = 0; i < a.Length; i += Vector<double>.Count)
        {
            Vector<double> contrast = new Vector<double>(a, i) * new Vector<double>(b, i) * new Vector<double>(c, i);
            sum += contrast;
            squares += contrast * contrast;
        }

        return new(Vector.Sum(sum), Vector.Sum(squares));
    }

    public double[] Change(int statistic) => _changes[statistic] ??= Changes(statistic, ones);

    public double[] DirectedChange(int statistic) => _directedChanges[statistic] ??= Changes(statistic, directions);

    /// <summary>The tally of the sign of the change, or of the direction wherever there is a change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tally Signs(int statistic, bool ofDirection)
    {
        (double[] change, int up, int down) = (Change(statistic), 0, 0);
        for (int i = 0; i < change.Length; i++)
        {
            // A change within rounding is no move: a round trip through a bijection may always err to one side.
            double value = ofDirection ? Math.Abs(change[i]) * directions[i] : change[i];
            up += value > 1e-7 ? 1 : 0;
            down += value < -1e-7 ? 1 : 0;
        }

        return Tally.OfCounts(up, down);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Changes(int statistic, double[] factors)
    {
        (double[] from, double[] to) = (before[statistic].Scores, after[statistic].Scores);
        double[] changes = GC.AllocateUninitializedArray<double>(from.Length);
        for (int i = 0; i < from.Length; i += Vector<double>.Count)
        {
            ((new Vector<double>(to, i) - new Vector<double>(from, i)) * new Vector<double>(factors, i)).CopyTo(changes, i);
        }

        return changes;
    }
}
