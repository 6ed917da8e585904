using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// Corrects a diagonal metric along the directions where the evidence is clear and the saving in leapfrog steps outweighs
/// the cost of each. That may be none of them, a few, or all. The moves and the drops of the gradient are overwritten.
/// </summary>
internal sealed class CorrelationFit(int dimension, double[][] moves, double[][] drops)
{
    // The directions that are examined: all if they are few, and otherwise more than the last window found.
    private const int SmallDimension = 24, SpareDirections = 8, MostDirections = 64;

    // The log of a stretch that is not worth correcting, however sure it is.
    private const double SmallestMisfit = 0.2;

    // A stretch beyond this would lose the narrow directions to rounding.
    private const double LargestStretch = 1e7;

    /// <summary>A tiny space is soon spanned, so it waits for that, and the search for a subspace is never even compiled.</summary>
    public static int FewestMoves(int dimension) => dimension <= SmallDimension / 2 ? Math.Max(6, MovesToSpan(dimension)) : 6;

    public Metric Fit(double[] scales, int previousRank)
    {
        Rescale(scales);
        int size = Math.Min(MostDirections, 2 * previousRank + SpareDirections);
        bool whole = dimension <= Math.Max(SmallDimension, size * 3 / 2) && moves.Length >= MovesToSpan(dimension);
        double[][] basis = whole
            ? Subspace.Whole(dimension)
            : Subspace.Improve(moves, drops, Subspace.Guess(moves, drops, Math.Min(size, moves.Length / 3)));
        (double[][] directions, double[] stretches) = Solve(basis);
        if (!whole && stretches.Length > 0)
        {
            double[] factors = Refinement(directions);
            Rescale(factors);
            Padded.Multiply(scales, factors, scales);
            (directions, stretches) = Solve(Subspace.Improve(moves, drops, basis));
        }

        return Metric.FromRows(Vec.Own(scales[..dimension]), directions, stretches);
    }

    private static int MovesToSpan(int dimension) => dimension * 5 / 4 + 2;

    /// <summary>The coordinates of the vectors in a basis, with one row for each direction.</summary>
    [MethodImpl(Padded.Hot)]
    private static double[][] Project(double[][] vectors, double[][] basis)
    {
        double[][] rows = Padded.Zeros(basis.Length, vectors.Length);
        for (int j = 0; j < vectors.Length; j++)
        {
            for (int k = 0; k < basis.Length; k++)
            {
                rows[k][j] = Padded.Dot(basis[k], vectors[j]);
            }
        }

        return rows;
    }

    private void Rescale(double[] scales)
    {
        double[] inverses = new double[scales.Length];
        for (int i = 0; i < dimension; i++)
        {
            inverses[i] = 1 / scales[i];
        }

        for (int j = 0; j < moves.Length; j++)
        {
            Padded.Multiply(moves[j], inverses, moves[j]);
            Padded.Multiply(drops[j], scales, drops[j]);
        }
    }

    /// <summary>The sum of squares of each coordinate, once the directions are projected out of the vectors.</summary>
    [MethodImpl(Padded.Hot)]
    private static double[] SquaresBeside(double[][] directions, double[][] vectors)
    {
        double[] squares = new double[vectors[0].Length], along = new double[squares.Length], weights = new double[directions.Length];
        foreach (double[] vector in vectors)
        {
            for (int k = 0; k < directions.Length; k++)
            {
                weights[k] = Padded.Dot(directions[k], vector);
            }

            Padded.Combine(directions, weights, along);
            for (nint i = 0; i < squares.Length; i += Padded.Block)
            {
                squares.At(i) = squares.At(i).Plus(vector.At(i) - along.At(i), vector.At(i) - along.At(i));
            }
        }

        return squares;
    }

    /// <summary>Factors for the scales. A strong direction distorts the variances from which they came, so these leave it out.</summary>
    private double[] Refinement(double[][] directions)
    {
        double[] moveSquares = SquaresBeside(directions, moves), dropSquares = SquaresBeside(directions, drops), factors = Padded.Zeros(dimension);
        double typical = Math.Sqrt(Padded.Dot(moveSquares, dropSquares) / dimension);
        for (int i = 0; i < dimension; i++)
        {
            // A coordinate that lies within the directions has nothing left to go by, and keeps its scale.
            double prior = 0;
            foreach (double[] direction in directions)
            {
                prior += typical * direction[i] * direction[i];
            }

            double factor = Math.Sqrt(Math.Sqrt((moveSquares[i] + prior) / (dropSquares[i] + prior)));
            factors[i] = factor is > 1e-3 and < 1e3 ? factor : 1;
        }

        return factors;
    }

    /// <summary>
    /// Whether a stretch stands out from the noise in both halves of the window, as one excursion into a tail does not.
    /// The noise is what a line through the moves and drops leaves unexplained, so on a normal target there is none.
    /// </summary>
    [MethodImpl(Padded.Hot)]
    private bool IsEvident(double stretch, double[] move, double[] drop, int directions)
    {
        for (int half = 0; half < 2; half++)
        {
            double moveSquares = 0, dropSquares = 0, products = 0;
            for (int j = half * moves.Length / 2; j < (half + 1) * moves.Length / 2; j++)
            {
                (moveSquares, dropSquares, products) = (moveSquares + move[j] * move[j], dropSquares + drop[j] * drop[j], products + move[j] * drop[j]);
            }

            double misfit = Math.Log(moveSquares / dropSquares) / (stretch > 1 ? 2 : -2);
            double unexplained = Math.Max(0, 1 - products * products / (moveSquares * dropSquares));
            if (!(misfit > SmallestMisfit + 2 * Math.Sqrt(unexplained * directions / moves.Length)))
            {
                return false;
            }
        }

        return true;
    }

    private (double[][] Directions, double[] Stretches) Solve(double[][] basis)
    {
        double[][] projectedMoves = Project(moves, basis), projectedDrops = Project(drops, basis);
        if (!GeometricMean.TrySolve(projectedMoves, projectedDrops, out double[] values, out double[][] vectors))
        {
            return ([], []);
        }

        // The directions that stand out from the noise, in order of how badly they fit.
        double[] move = Padded.Zeros(moves.Length), drop = Padded.Zeros(moves.Length), misfits = new double[values.Length];
        int[] order = new int[values.Length];
        int count = 0;
        for (int k = 0; k < values.Length; k++)
        {
            Padded.Combine(projectedMoves, vectors[k], move);
            Padded.Combine(projectedDrops, vectors[k], drop);
            double misfit = Math.Abs(Math.Log(values[k]));
            if (double.IsFinite(misfit) && IsEvident(values[k], move, drop, values.Length))
            {
                int place = count++;
                for (; place > 0 && misfits[place - 1] < misfit; place--)
                {
                    (misfits[place], order[place]) = (misfits[place - 1], order[place - 1]);
                }

                (misfits[place], order[place]) = (misfit, k);
            }
        }

        double[] stretches = new double[count];
        for (int k = 0; k < count; k++)
        {
            stretches[k] = Math.Clamp(values[order[k]], 1 / LargestStretch, LargestStretch);
        }

        double[][] directions = Padded.Zeros(Corrections.CheapestRank(stretches, stretches, dimension), dimension);
        for (int k = 0; k < directions.Length; k++)
        {
            Padded.Combine(basis, vectors[order[k]], directions[k]);
        }

        return (directions, stretches[..directions.Length]);
    }
}
