using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static Mcmc.Dense;

namespace Mcmc;

/// <summary>
/// The matrix product, after Goto and van de Geijn (2008). Both factors are copied into thin panels that stay in the caches,
/// and one tile of the result at a time is summed in registers. MathNet's managed product is a quarter as fast.
/// </summary>
internal static unsafe class Products
{
    // Twelve sums, two vectors of B and one number of A fill fifteen of the sixteen registers of AVX2.
    private const int TileRows = 6, TileVectors = 2, WidestTile = TileVectors * 8;

    // How much is copied at once: a panel of B fits the L1 cache, the panels of A the L2, and those of B the L3.
    private const int MostInner = 192, MostRows = 96, MostColumns = 1024;

    [ThreadStatic]
    private static double[]? _panels;

    /// <summary>C += factor A B. With <paramref name="lowerOnly"/>, nothing above the diagonal of C is touched.</summary>
    public static void Add(MatrixView c, double factor, MatrixView a, MatrixView b, bool lowerOnly = false) =>
        Run(c.ColumnStep == 1 || lowerOnly ? new Work(c, factor, a, b, lowerOnly) : new Work(c.Transposed, factor, b.Transposed, a.Transposed, false));

    /// <summary>A B, row by row.</summary>
    public static double[] Multiply(Mat a, Mat b) => Multiply(a, false, b, false);

    /// <summary>A' A, row by row.</summary>
    public static double[] OfColumns(Mat a) => Multiply(a, true, a, false);

    /// <summary>A A', row by row.</summary>
    public static double[] OfRows(Mat a) => Multiply(a, false, a, true);

    /// <summary>y = A B for small matrices, with no copies. It reads and writes up to a vector past the ends of B and y.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void MultiplySmall<T>(double* a, double* b, double* y, int rows, int inner, int columns)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < rows; i++, a += inner, y += columns)
        {
            for (nint j = 0; j < columns; j += 2 * T.Count)
            {
                T low = default, high = default;
                double* column = b + j;
                nint second = j + T.Count < columns ? T.Count : 0;
                for (nint k = 0; k < inner; k++, column += columns)
                {
                    T factor = a[k];
                    low = T.MultiplyAdd(factor, Load<T>(column), low);
                    high = T.MultiplyAdd(factor, Load<T>(column + second), high);
                }

                Store(low, y + j);
                Store(high, y + j + second);
            }
        }
    }

    private static double[] Multiply(Mat a, bool transposesA, Mat b, bool transposesB)
    {
        double[] product = new double[(transposesA ? a.Columns : a.Rows) * (transposesB ? b.Rows : b.Columns)];
        fixed (double* first = a.Span, second = b.Span, result = product)
        {
            MatrixView left = new(first, a.Rows, a.Columns), right = new(second, b.Rows, b.Columns);
            (left, right) = (transposesA ? left.Transposed : left, transposesB ? right.Transposed : right);
            Add(new(result, left.Rows, right.Columns), 1, left, right);
        }

        return product;
    }

    private static double* Room(int length)
    {
        const int Line = DesignMatrix.LineLength;
        double[] room = _panels?.Length >= length + Line ? _panels : _panels = GC.AllocateUninitializedArray<double>(2 * length + Line, pinned: true);
        return (double*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(room)) + DesignMatrix.ToLineBoundary(room);
    }

    /// <summary>Copies so many rows at a time, column by column. The last panel is filled up with zeros.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void CopyPanels<T>(MatrixView source, int height, double* panel)
        where T : struct, ILanes<T>
    {
        for (int first = 0; first < source.Rows; first += height)
        {
            int rows = Math.Min(height, source.Rows - first);
            if (rows < height)
            {
                new Span<double>(panel, height * source.Columns).Clear();
            }

            if (Transposition.TryCopy(source.Part(first, 0, rows, source.Columns), new(panel, rows, source.Columns, 1, height)))
            {
                panel += height * source.Columns;
                continue;
            }

            double* column = source.Origin + first * source.RowStep;
            nint step = source.RowStep;
            for (int k = 0; k < source.Columns; k++, column += source.ColumnStep, panel += height)
            {
                if (rows < height)
                {
                    for (int i = 0; i < rows; i++)
                    {
                        panel[i] = column[i * step];
                    }
                }
                else if (height == TileRows)
                {
                    (panel[0], panel[1], panel[2]) = (column[0], column[step], column[2 * step]);
                    (panel[3], panel[4], panel[5]) = (column[3 * step], column[4 * step], column[5 * step]);
                }
                else if (step == 1)
                {
                    Store(Load<T>(column), panel);
                    Store(Load<T>(column + T.Count), panel + T.Count);
                }
                else
                {
                    for (int i = 0; i < height; i += 2)
                    {
                        (panel[i], panel[i + 1]) = (column[i * step], column[(i + 1) * step]);
                    }
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddTile(double* a, double* b, int inner, double factor, double* c, nint rowStep)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            AddTile(a, (Vector512<double>*)b, inner, factor, c, rowStep);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            AddTile(a, (Vector256<double>*)b, inner, factor, c, rowStep);
        }
        else
        {
            AddTile(a, (Vector128<double>*)b, inner, factor, c, rowStep);
        }
    }

    /// <summary>On the runtime's own vectors: through lanes, the JIT sums into a factor's register and moves the result, which costs a third.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void AddTile<TVector>(double* a, TVector* b, int inner, double factor, double* c, nint rowStep)
        where TVector : unmanaged
    {
        TVector left0 = default, left1 = default, left2 = default, left3 = default, left4 = default, left5 = default;
        TVector right0 = default, right1 = default, right2 = default, right3 = default, right4 = default, right5 = default;
        for (double* end = a + inner * TileRows; a < end; a += TileRows, b += TileVectors)
        {
            TVector left = b[0], right = b[1];
            TVector weight = Spread<TVector>(a[0]);
            left0 = MultiplyAdd(weight, left, left0);
            right0 = MultiplyAdd(weight, right, right0);
            weight = Spread<TVector>(a[1]);
            left1 = MultiplyAdd(weight, left, left1);
            right1 = MultiplyAdd(weight, right, right1);
            weight = Spread<TVector>(a[2]);
            left2 = MultiplyAdd(weight, left, left2);
            right2 = MultiplyAdd(weight, right, right2);
            weight = Spread<TVector>(a[3]);
            left3 = MultiplyAdd(weight, left, left3);
            right3 = MultiplyAdd(weight, right, right3);
            weight = Spread<TVector>(a[4]);
            left4 = MultiplyAdd(weight, left, left4);
            right4 = MultiplyAdd(weight, right, right4);
            weight = Spread<TVector>(a[5]);
            left5 = MultiplyAdd(weight, left, left5);
            right5 = MultiplyAdd(weight, right, right5);
        }

        TVector scale = Spread<TVector>(factor);
        AddRow(scale, left0, right0, (TVector*)c);
        AddRow(scale, left1, right1, (TVector*)(c + rowStep));
        AddRow(scale, left2, right2, (TVector*)(c + 2 * rowStep));
        AddRow(scale, left3, right3, (TVector*)(c + 3 * rowStep));
        AddRow(scale, left4, right4, (TVector*)(c + 4 * rowStep));
        AddRow(scale, left5, right5, (TVector*)(c + 5 * rowStep));
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddRow<TVector>(TVector scale, TVector left, TVector right, TVector* row)
        where TVector : unmanaged => (row[0], row[1]) = (MultiplyAdd(scale, left, row[0]), MultiplyAdd(scale, right, row[1]));

    [MethodImpl(AggressiveInlining)]
    private static TVector Spread<TVector>(double x) =>
        typeof(TVector) == typeof(Vector512<double>) ? (TVector)(object)Vector512.Create(x)
        : typeof(TVector) == typeof(Vector256<double>) ? (TVector)(object)Vector256.Create(x)
        : (TVector)(object)Vector128.Create(x);

    [MethodImpl(AggressiveInlining)]
    private static TVector MultiplyAdd<TVector>(TVector x, TVector y, TVector z)
        where TVector : unmanaged =>
        typeof(TVector) == typeof(Vector512<double>)
            ? (TVector)(object)Vector512.MultiplyAddEstimate((Vector512<double>)(object)x, (Vector512<double>)(object)y, (Vector512<double>)(object)z)
        : typeof(TVector) == typeof(Vector256<double>)
            ? (TVector)(object)Vector256.MultiplyAddEstimate((Vector256<double>)(object)x, (Vector256<double>)(object)y, (Vector256<double>)(object)z)
        : (TVector)(object)Vector128.MultiplyAddEstimate((Vector128<double>)(object)x, (Vector128<double>)(object)y, (Vector128<double>)(object)z);

    private readonly struct Work(MatrixView c, double factor, MatrixView a, MatrixView b, bool lowerOnly) : IDenseWork
    {
        [MethodImpl(NoInlining | AggressiveOptimization)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            int deepest = Math.Min(MostInner, a.Columns);
            int roomOfB = deepest * ((Math.Min(MostColumns, c.Columns) + WidestTile - 1) & -WidestTile);
            double* panelsOfB = Room(roomOfB + deepest * (Math.Min(MostRows, c.Rows) + TileRows)), panelsOfA = panelsOfB + roomOfB;
            for (int column = 0; column < c.Columns; column += MostColumns)
            {
                int columns = Math.Min(MostColumns, c.Columns - column);
                for (int k = 0; k < a.Columns; k += MostInner)
                {
                    int inner = Math.Min(MostInner, a.Columns - k);
                    CopyPanels<T>(b.Part(k, column, inner, columns).Transposed, TileVectors * T.Count, panelsOfB);
                    for (int row = lowerOnly ? column : 0; row < c.Rows; row += MostRows)
                    {
                        int rows = Math.Min(MostRows, c.Rows - row);
                        CopyPanels<T>(a.Part(row, k, rows, inner), TileRows, panelsOfA);
                        AddTiles<T>(c.Part(row, column, rows, columns), panelsOfA, panelsOfB, inner, lowerOnly ? row - column : columns);
                    }
                }
            }
        }

        /// <summary>Row i of the part is written up to column i + reach.</summary>
        [SkipLocalsInit]
        [MethodImpl(NoInlining | AggressiveOptimization)]
        private void AddTiles<T>(MatrixView part, double* panelsOfA, double* panelsOfB, int inner, int reach)
            where T : struct, ILanes<T>
        {
            int width = TileVectors * T.Count;
            double* tile = stackalloc double[TileRows * WidestTile];
            for (int column = 0; column < part.Columns; column += width)
            {
                for (int row = Math.Max(0, column - reach) / TileRows * TileRows; row < part.Rows; row += TileRows)
                {
                    double* left = panelsOfA + row * inner, right = panelsOfB + column * inner;
                    bool isWhole = row + TileRows <= part.Rows && column + width <= Math.Min(part.Columns, row + reach + 1);
                    if (isWhole && part.ColumnStep == 1)
                    {
                        AddTile(left, right, inner, factor, part.Origin + row * part.RowStep + column, part.RowStep);
                        continue;
                    }

                    Unsafe.InitBlock(tile, 0, (uint)(TileRows * TileVectors * T.Count * sizeof(double)));
                    AddTile(left, right, inner, factor, tile, width);
                    for (int i = 0; i < Math.Min(TileRows, part.Rows - row); i++)
                    {
                        int count = Math.Min(width, Math.Min(part.Columns, row + i + reach + 1) - column);
                        double* sum = part.Origin + (row + i) * part.RowStep + column * part.ColumnStep, added = tile + i * width;
                        for (; count >= T.Count && part.ColumnStep == 1; count -= T.Count, sum += T.Count, added += T.Count)
                        {
                            Store(Load<T>(sum) + Load<T>(added), sum);
                        }

                        for (; count > 0; count--, sum += part.ColumnStep)
                        {
                            *sum += *added++;
                        }
                    }
                }
            }
        }
    }
}
