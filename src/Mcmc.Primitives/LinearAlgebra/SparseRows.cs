using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// The rows of a sparse matrix, laid out for products. Within each strip the rows are sorted by length, and four of one length
/// are interleaved: their sums then overlap, and the processor can foresee where each loop ends.
/// </summary>
internal sealed unsafe class SparseRows
{
    private const int Abreast = 4;

    // A band is its length, its four rows, and then their columns in turn. Where rows are too few, the last is repeated.
    private readonly int[] _bands;
    private readonly double[] _weights;
    private readonly (int Band, int Weight)[] _strips;

    /// <summary>From entries that come strip by strip. Weights may be empty where none are used.</summary>
    [MethodImpl(AggressiveOptimization)]
    private SparseRows(int[] stripEnds, int[] rows, int[] columns, double[] weights)
    {
        List<int> bands = new(rows.Length), order = [];
        _strips = new (int, int)[stripEnds.Length + 1];
        for (int strip = 0; strip < stripEnds.Length; strip++)
        {
            (int[] entries, long[] spans) = ByRow(rows, strip == 0 ? 0 : stripEnds[strip - 1], stripEnds[strip]);
            for (int first = 0, last; first < spans.Length; first = last + 1)
            {
                int length = (int)(spans[first] >> 32);
                last = first;
                while (last + 1 < Math.Min(spans.Length, first + Abreast) && spans[last + 1] >> 32 == length)
                {
                    last++;
                }

                bands.Add(length);
                for (int k = -Abreast; k < Abreast * length; k++)
                {
                    int entry = entries[(int)spans[Math.Min(first + (k & (Abreast - 1)), last)] + Math.Max(k, 0) / Abreast];
                    bands.Add(k < 0 ? rows[entry] : columns[entry]);
                    if (k >= 0 && weights.Length > 0)
                    {
                        order.Add(entry);
                    }
                }
            }

            _strips[strip + 1] = (bands.Count, order.Count);
        }

        (_bands, _weights) = ([.. bands], [.. order.ConvertAll(entry => weights[entry])]);
    }

    /// <summary>How the entries of a row are added up.</summary>
    private interface ITerm
    {
        static abstract double Add(double sum, double x, double* weight);
    }

    /// <summary>A matrix from its entries in any order, in strips of rows.</summary>
    public static SparseRows Of(int rowCount, int[] rows, int[] columns, double[] weights)
    {
        int[] ends = new int[Math.Max(1, (rowCount + DesignMatrix.StripRows - 1) / DesignMatrix.StripRows)], order = new int[rows.Length];
        Array.ForEach(rows, row => ends[row / DesignMatrix.StripRows]++);
        for (int strip = 0, total = 0; strip < ends.Length; strip++)
        {
            (ends[strip], total) = (total, total + ends[strip]);
        }

        for (int entry = 0; entry < rows.Length; entry++)
        {
            order[ends[rows[entry] / DesignMatrix.StripRows]++] = entry;
        }

        double[] sorted = weights.Length == 0 ? [] : Array.ConvertAll(order, entry => weights[entry]);
        return new(ends, Array.ConvertAll(order, entry => rows[entry]), Array.ConvertAll(order, entry => columns[entry]), sorted);
    }

    /// <summary>The ones that add element k to place k, in strips of the elements, each counted from its own start.</summary>
    public static SparseRows OfScatter(int[] places)
    {
        const int Strip = DesignMatrix.StripRows;
        int[] ends = Vec.Init((places.Length + Strip - 1) / Strip, strip => Math.Min(places.Length, (strip + 1) * Strip)).ToArray();
        return new(ends, places, Vec.Init(places.Length, k => k % Strip).ToArray(), []);
    }

    /// <summary>y[row] += the sum of x[column].</summary>
    public void AddSums(int strip, double* x, double* y) => Add<Plain>(strip, x, y);

    /// <summary>y[row] += the sum of weight x[column].</summary>
    public void AddProducts(int strip, double* x, double* y) => Add<Weighted>(strip, x, y);

    /// <summary>Some entries in the order of their rows, and for each row its length and its start among them, as one number to sort by.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static (int[] Entries, long[] Spans) ByRow(int[] rows, int start, int end)
    {
        long[] keys = new long[end - start];
        for (int k = 0; k < keys.Length; k++)
        {
            keys[k] = (long)rows[start + k] << 32 | (uint)(start + k);
        }

        Array.Sort(keys);
        List<long> spans = [];
        for (int first = 0, k = 1; k <= keys.Length; k++)
        {
            if (k == keys.Length || keys[k] >> 32 != keys[first] >> 32)
            {
                spans.Add((long)(k - first) << 32 | (uint)first);
                first = k;
            }
        }

        spans.Sort();
        return (Array.ConvertAll(keys, key => (int)key), [.. spans]);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Add<TTerm>(int strip, double* x, double* y)
        where TTerm : struct, ITerm
    {
        fixed (int* bands = _bands)
        fixed (double* weights = _weights)
        {
            uint* band = (uint*)bands + _strips[strip].Band, end = (uint*)bands + _strips[strip + 1].Band;
            double* weight = weights + _strips[strip].Weight;
            while (band < end)
            {
                uint* row = band + 1, column = row + Abreast;
                double first = y[row[0]], second = y[row[1]], third = y[row[2]], fourth = y[row[3]];
                for (band = column + Abreast * (nint)(*band); column < band; column += Abreast, weight += Abreast)
                {
                    first = TTerm.Add(first, x[column[0]], weight);
                    second = TTerm.Add(second, x[column[1]], weight + 1);
                    third = TTerm.Add(third, x[column[2]], weight + 2);
                    fourth = TTerm.Add(fourth, x[column[3]], weight + 3);
                }

                (y[row[0]], y[row[1]], y[row[2]], y[row[3]]) = (first, second, third, fourth);
            }
        }
    }

    private readonly struct Plain : ITerm
    {
        [MethodImpl(AggressiveInlining)]
        public static double Add(double sum, double x, double* weight) => sum + x;
    }

    private readonly struct Weighted : ITerm
    {
        [MethodImpl(AggressiveInlining)]
        public static double Add(double sum, double x, double* weight) => sum + x * *weight;
    }
}
