using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace Mcmc;

/// <summary>Replaces ranks by normal quantiles. The columns of a summary have the same ranks, so each is computed once.</summary>
internal sealed class NormalScores
{
    // By twice the rank from 0, since ties give half ranks. Only the lower half is kept, and 0 means not yet known.
    private double[] _known = [];

    /// <summary>The normal quantile of (rank - 3/8) / (count + 1/4) at each draw's position. Ties share their mean rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Of(SortedDraws sorted)
    {
        (double[] values, int[] positions, int count) = (sorted.Values, sorted.Positions, sorted.Values.Length);
        double[] known = _known.Length == count ? _known : _known = new double[count];
        double[] scores = GC.AllocateUninitializedArray<double>(count);
        for (int first = 0, last = 0; first < count; first = ++last)
        {
            while (last + 1 < count && values[last + 1] == values[first])
            {
                last++;
            }

            int fromBelow = first + last, fromAbove = 2 * (count - 1) - fromBelow, nearer = Math.Min(fromBelow, fromAbove);
            if (known[nearer] == 0)
            {
                known[nearer] = Normal.InvCDF(0, 1, (nearer / 2.0 + 0.625) / (count + 0.25));
            }

            double score = fromBelow <= fromAbove ? known[nearer] : -known[nearer];
            for (int i = first; i <= last; i++)
            {
                scores[positions[i]] = score;
            }
        }

        return scores;
    }
}
