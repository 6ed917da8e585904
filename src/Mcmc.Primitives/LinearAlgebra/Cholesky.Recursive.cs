using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static Mcmc.Dense;

namespace Mcmc;

// The factorisation and its reverse pass by halves, which leaves nearly all the work to Products.
internal static unsafe partial class Cholesky
{
    private const int LeafSize = Substitution.LeafSize;

    /// <summary>Replaces the lower triangle of A by L. Nothing above the diagonal is read or written.</summary>
    public static bool TryFactor(MatrixView a)
    {
        if (a.Rows <= LeafSize)
        {
            Run(new LeafFactor(a));
            return a.Rows == 0 || a[a.Rows - 1, a.Rows - 1] > 0;
        }

        (MatrixView first, MatrixView below, MatrixView second) = a.Split(Substitution.Middle(a.Rows));
        if (!TryFactor(first))
        {
            return false;
        }

        Substitution.Solve(first, below.Transposed);
        Products.Add(second, -1, below, below.Transposed, lowerOnly: true);
        return TryFactor(second);
    }

    /// <summary>
    /// Takes a derivative by L, in the lower triangle of D, to the symmetric derivative by A, in all of D. It undoes the steps
    /// of the factorisation from last to first, at twice their cost (Murray 2016).
    /// </summary>
    public static void Backpropagate(MatrixView lower, MatrixView d)
    {
        if (lower.Rows <= LeafSize)
        {
            BackpropagateLeaf(lower, d);
            return;
        }

        int middle = Substitution.Middle(lower.Rows);
        (MatrixView first, MatrixView below, MatrixView second) = lower.Split(middle);
        (MatrixView dFirst, MatrixView dBelow, MatrixView dSecond) = d.Split(middle);
        Backpropagate(second, dSecond);
        Products.Add(dBelow, -2, dSecond, below);
        Substitution.SolveTransposed(first, dBelow.Transposed);
        Products.Add(dFirst, -1, dBelow.Transposed, below, lowerOnly: true);
        HalveAndMirror(dBelow, d.Transposed.Split(middle).Below);
        Backpropagate(first, dFirst);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void HalveAndMirror(MatrixView below, MatrixView mirror)
    {
        // A few columns at a time, so that the rows of the mirror image stay in the cache.
        const int Width = 16;
        for (int column = 0; column < below.Columns; column += Width)
        {
            for (int i = 0, end = Math.Min(column + Width, below.Columns); i < below.Rows; i++)
            {
                for (int j = column; j < end; j++)
                {
                    mirror[i, j] = below[i, j] *= 0.5;
                }
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(AggressiveOptimization)]
    private static void BackpropagateLeaf(MatrixView lower, MatrixView d)
    {
        double* column = stackalloc double[LeafSize];
        for (int n = lower.Rows, j = n - 1; j >= 0; j--)
        {
            for (int i = j + 1; i < n; i++)
            {
                column[i] = lower[i, j];
            }

            double inverse = 1 / lower[j, j], alongColumn = 0;
            for (int i = n - 1; i > j; i--)
            {
                // Two sums, and the newest numbers last, shorten the chain of operations that wait for one another.
                double* row = d.Origin + i * d.RowStep;
                double even = 0.5 * row[j], odd = 0;
                int k = n - 1;
                for (; k > j + 1; k -= 2)
                {
                    even -= row[k] * column[k];
                    odd -= row[k - 1] * column[k - 1];
                }

                double share = ((k > j ? even - row[k] * column[k] : even) + odd) * inverse;
                row[j] = d[j, i] = share;
                alongColumn += share * column[i];
            }

            d[j, j] = (0.5 * d[j, j] - alongColumn) * inverse;
        }
    }

    /// <summary>Eliminates with whole vectors in a transposed copy. After a pivot that is not positive, the last element of L is NaN.</summary>
    private readonly struct LeafFactor(MatrixView a) : IDenseWork
    {
        [SkipLocalsInit]
        [MethodImpl(NoInlining | AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            int n = a.Rows, width = (n + T.Count - 1) & -T.Count;
            double* rows = stackalloc double[LeafSize * LeafSize];
            for (int j = 0; j < n; j++)
            {
                Store(default(T), rows + j * width + (j & -T.Count));
                Store(default(T), rows + (j + 1) * width - T.Count);
                for (int i = j; i < n; i++)
                {
                    rows[j * width + i] = a[i, j];
                }
            }

            for (int j = 0; j < n; j++)
            {
                double* pivotRow = rows + j * width;
                double pivot = pivotRow[j];
                if (!(pivot > 0 && pivot < double.PositiveInfinity))
                {
                    a[n - 1, n - 1] = double.NaN;
                    return;
                }

                // The next pivot waits for a division only, and not for the root.
                double root = a[j, j] = Math.Sqrt(pivot), inverseRoot = 1 / root;
                for (int i = j + 1; i < n; i++)
                {
                    T weight = -(pivotRow[i] / pivot);
                    a[i, j] = pivotRow[i] * inverseRoot;
                    for (int k = i & -T.Count; k < width; k += T.Count)
                    {
                        Store(T.MultiplyAdd(weight, Load<T>(pivotRow + k), Load<T>(rows + i * width + k)), rows + i * width + k);
                    }
                }
            }
        }
    }
}
