using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static Mcmc.Dense;

namespace Mcmc;

/// <summary>Triangular systems with many right-hand sides. Halving the triangle leaves nearly all the work to <see cref="Products"/>.</summary>
internal static unsafe class Substitution
{
    /// <summary>A triangle of this size is not halved again.</summary>
    public const int LeafSize = 24;

    /// <summary>Where to cut a triangle: near the middle, and after whole tiles of a product.</summary>
    public static int Middle(int n) => (n / 2 + LeafSize - 1) / LeafSize * LeafSize;

    /// <summary>Replaces B by inv(L) B. Only the lower triangle of L is read.</summary>
    public static void Solve(MatrixView lower, MatrixView b)
    {
        if (lower.Rows <= LeafSize)
        {
            Run(new Leaf(lower, b));
            return;
        }

        (MatrixView first, MatrixView below, MatrixView second) = lower.Split(Middle(lower.Rows));
        MatrixView top = b.Part(0, 0, first.Rows, b.Columns), bottom = b.Part(first.Rows, 0, second.Rows, b.Columns);
        Solve(first, top);
        Products.Add(bottom, -1, below, top);
        Solve(second, bottom);
    }

    /// <summary>Replaces B by inv(L') B. With its rows and columns from last to first, L' is lower triangular too.</summary>
    public static void SolveTransposed(MatrixView lower, MatrixView b) => Solve(lower.UpsideDown.Transposed.UpsideDown, b.UpsideDown);

    /// <summary>Takes four vectors' worth of columns at a time to the stack, where they lie row by row whatever B's layout.</summary>
    private readonly struct Leaf(MatrixView lower, MatrixView b) : IDenseWork
    {
        [SkipLocalsInit]
        [MethodImpl(NoInlining | AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            int n = lower.Rows, width = 4 * T.Count;
            double* rows = stackalloc double[LeafSize * 4 * T.Count];
            for (int column = 0; column < b.Columns; column += width)
            {
                MatrixView part = b.Part(0, column, n, Math.Min(width, b.Columns - column)), copy = new(rows, n, part.Columns, width, 1);
                if (part.Columns < width)
                {
                    new Span<double>(rows, n * width).Clear();
                }

                Copy<T>(part, copy);
                for (int i = 0; i < n; i++)
                {
                    SolveRow<T>(lower.Origin + i * lower.RowStep, lower.ColumnStep, rows, rows + i * width);
                }

                Copy<T>(copy, part);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static void SolveRow<T>(double* weights, nint step, double* solved, double* row)
            where T : struct, ILanes<T>
        {
            T first = Load<T>(row), second = Load<T>(row + T.Count), third = Load<T>(row + 2 * T.Count), fourth = Load<T>(row + 3 * T.Count);
            for (; solved < row; solved += 4 * T.Count, weights += step)
            {
                T weight = -*weights;
                first = T.LoadMultiplyAdd(in *solved, 0, weight, first);
                second = T.LoadMultiplyAdd(in *solved, (nuint)T.Count, weight, second);
                third = T.LoadMultiplyAdd(in *solved, 2 * (nuint)T.Count, weight, third);
                fourth = T.LoadMultiplyAdd(in *solved, 3 * (nuint)T.Count, weight, fourth);
            }

            T inverse = 1 / *weights;
            Store(first * inverse, row);
            Store(second * inverse, row + T.Count);
            Store(third * inverse, row + 2 * T.Count);
            Store(fourth * inverse, row + 3 * T.Count);
        }

        [MethodImpl(AggressiveInlining)]
        private static void Copy<T>(MatrixView source, MatrixView destination)
            where T : struct, ILanes<T>
        {
            if (Transposition.TryCopy(source, destination))
            {
                return;
            }

            int whole = source.ColumnStep == 1 && destination.ColumnStep == 1 ? source.Columns & -T.Count : 0;
            for (int i = 0; i < source.Rows; i++)
            {
                double* from = source.Origin + i * source.RowStep, to = destination.Origin + i * destination.RowStep;
                for (int j = 0; j < whole; j += T.Count, from += T.Count, to += T.Count)
                {
                    Store(Load<T>(from), to);
                }

                for (int j = whole; j < source.Columns; j++, from += source.ColumnStep, to += destination.ColumnStep)
                {
                    *to = *from;
                }
            }
        }
    }
}
