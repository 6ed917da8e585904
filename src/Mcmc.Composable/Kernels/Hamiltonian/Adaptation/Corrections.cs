namespace Mcmc;

/// <summary>What the corrections to a diagonal metric save in leapfrog steps, against what they cost.</summary>
internal static class Corrections
{
    // A leapfrog step with its gradient is taken to cost as much as this many directions. A clock would make draws unrepeatable.
    private const double StepCost = 32;

    /// <summary>The metric with only those corrections that pay on some moves that it was not fitted to. If all do, it is the same object.</summary>
    public static Metric ThatPay(Metric metric, double[][] moves, double[][] drops)
    {
        double[][] directions = new double[metric.Rank][];
        double[] stretches = new double[metric.Rank], variances = new double[metric.Rank];
        int count = 0;
        for (int k = 0; k < metric.Rank; k++)
        {
            (directions[count], stretches[count]) = (metric.Direction(k).ToArray(), metric.Stretches[k]);
            variances[count] = VarianceAlong(directions[count], metric.Scales, moves, drops);
            bool fitsBetter = Math.Abs(Math.Log(variances[count] / stretches[count])) < Math.Abs(Math.Log(variances[count]));
            count += fitsBetter ? 1 : 0;
        }

        int rank = CheapestRank(stretches.AsSpan(0, count), variances, metric.Dimension);
        return rank == metric.Rank ? metric : Metric.FromRows(metric.Scales, directions[..rank], stretches[..rank]) with { Tactics = metric.Tactics };
    }

    /// <summary>
    /// How many of the stretches to apply, where the target has these variances along their directions. A trajectory must be as long
    /// as the widest sd that is left, and its steps as short as (the sum of variance^-2)^(-1/4).
    /// </summary>
    public static int CheapestRank(ReadOnlySpan<double> stretches, ReadOnlySpan<double> variances, int dimension)
    {
        double least = double.PositiveInfinity;
        int best = 0;
        for (int rank = stretches.Length; rank >= 0; rank--)
        {
            double widest = 1, stiffness = dimension - stretches.Length;
            for (int k = 0; k < stretches.Length; k++)
            {
                double left = k < rank ? variances[k] / stretches[k] : variances[k];
                (widest, stiffness) = (Math.Max(widest, left), stiffness + 1 / (left * left));
            }

            double cost = Math.Sqrt(widest * Math.Sqrt(stiffness)) * (StepCost + Math.Min(rank, dimension / 2.0));
            if (cost < least)
            {
                (least, best) = (cost, rank);
            }
        }

        return best;
    }

    /// <summary>In scaled coordinates, the size of the moves along a direction over that of the drops of the gradient.</summary>
    private static double VarianceAlong(double[] direction, Vec<double> scales, double[][] moves, double[][] drops)
    {
        double[] ofMoves = Padded.Zeros(direction.Length), ofDrops = Padded.Zeros(direction.Length);
        for (int i = 0; i < direction.Length; i++)
        {
            (ofMoves[i], ofDrops[i]) = (direction[i] / scales[i], direction[i] * scales[i]);
        }

        double moveSquares = 0, dropSquares = 0;
        for (int j = 0; j < moves.Length; j++)
        {
            (double move, double drop) = (Padded.Dot(ofMoves, moves[j]), Padded.Dot(ofDrops, drops[j]));
            (moveSquares, dropSquares) = (moveSquares + move * move, dropSquares + drop * drop);
        }

        return Math.Sqrt(moveSquares / dropSquares);
    }
}
