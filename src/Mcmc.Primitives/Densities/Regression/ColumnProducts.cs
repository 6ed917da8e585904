using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// Products of a column-major block with a vector. Up to five columns share a pass, which saves loads and stores and
/// keeps five sums in flight. One TensorPrimitives call a column does neither, and its rounding depends on alignment.
/// </summary>
internal static class ColumnProducts
{
    private const int Group = 5;

    /// <summary>A number of columns as a type, so that a loop is compiled for each.</summary>
    private interface ICount
    {
        static abstract int Value { get; }
    }

    /// <summary>Sets the result to the sum of the columns, each times its coefficient.</summary>
    public static void Combine(ReadOnlySpan<double> block, int stride, ReadOnlySpan<double> coefficients, Span<double> result, LaneWidth width)
    {
        if (coefficients.IsEmpty)
        {
            result.Clear();
        }

        for (int j = 0; j < coefficients.Length; j += Group)
        {
            Columns columns = new(block[(j * stride)..], stride);
            ReadOnlySpan<double> rest = coefficients[j..];
            _ = rest.Length switch
            {
                1 => LaneLoop.Run(new Combination<One>(columns, rest, result, j > 0), result.Length, width),
                2 => LaneLoop.Run(new Combination<Two>(columns, rest, result, j > 0), result.Length, width),
                3 => LaneLoop.Run(new Combination<Three>(columns, rest, result, j > 0), result.Length, width),
                4 => LaneLoop.Run(new Combination<Four>(columns, rest, result, j > 0), result.Length, width),
                _ => LaneLoop.Run(new Combination<Five>(columns, rest, result, j > 0), result.Length, width),
            };
        }
    }

    /// <summary>Adds to each total the dot product of its column with the vector.</summary>
    public static void AddDots(ReadOnlySpan<double> block, int stride, ReadOnlySpan<double> vector, Span<double> totals, LaneWidth width)
    {
        for (int j = 0; j < totals.Length; j += Group)
        {
            Columns columns = new(block[(j * stride)..], stride);
            int count = Math.Min(Group, totals.Length - j);
            Sums<double> sums = count switch
            {
                1 => LaneLoop.Run(new Dots<One>(columns, vector), vector.Length, width),
                2 => LaneLoop.Run(new Dots<Two>(columns, vector), vector.Length, width),
                3 => LaneLoop.Run(new Dots<Three>(columns, vector), vector.Length, width),
                4 => LaneLoop.Run(new Dots<Four>(columns, vector), vector.Length, width),
                _ => LaneLoop.Run(new Dots<Five>(columns, vector), vector.Length, width),
            };
            ReadOnlySpan<double> dots = [sums.Value, sums.X, sums.A, sums.B, sums.C];
            for (int k = 0; k < count; k++)
            {
                totals[j + k] += dots[k];
            }
        }
    }

    private readonly ref struct Columns(ReadOnlySpan<double> block, int stride)
    {
        private readonly ref double _first = ref MemoryMarshal.GetReference(block);
        private readonly nuint _stride = (nuint)stride;

        [MethodImpl(AggressiveInlining)]
        public T Load<T>(nuint column, nuint index)
            where T : struct, ILanes<T> => T.Load(in Unsafe.Add(ref _first, column * _stride), index);
    }

    private readonly ref struct Combination<TCount>(Columns columns, ReadOnlySpan<double> coefficients, Span<double> result, bool adds) : ILoopBody
        where TCount : ICount
    {
        private readonly Columns _columns = columns;
        private readonly ref double _result = ref MemoryMarshal.GetReference(result);
        private readonly double _c0 = coefficients[0];
        private readonly double _c1 = TCount.Value > 1 ? coefficients[1] : 0, _c2 = TCount.Value > 2 ? coefficients[2] : 0;
        private readonly double _c3 = TCount.Value > 3 ? coefficients[3] : 0, _c4 = TCount.Value > 4 ? coefficients[4] : 0;

        [MethodImpl(AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            T sum = _columns.Load<T>(0, index) * _c0;
            sum = TCount.Value > 1 ? T.MultiplyAdd(_columns.Load<T>(1, index), _c1, sum) : sum;
            sum = TCount.Value > 2 ? T.MultiplyAdd(_columns.Load<T>(2, index), _c2, sum) : sum;
            sum = TCount.Value > 3 ? T.MultiplyAdd(_columns.Load<T>(3, index), _c3, sum) : sum;
            sum = TCount.Value > 4 ? T.MultiplyAdd(_columns.Load<T>(4, index), _c4, sum) : sum;
            T.Store(adds ? sum + T.Load(in _result, index) : sum, ref _result, index);
        }
    }

    private readonly ref struct Dots<TCount>(Columns columns, ReadOnlySpan<double> vector) : ILoopBody
        where TCount : ICount
    {
        private readonly Columns _columns = columns;
        private readonly ref double _vector = ref MemoryMarshal.GetReference(vector);

        [MethodImpl(AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            T v = T.Load(in _vector, index);
            sums.Value = T.MultiplyAdd(_columns.Load<T>(0, index), v, sums.Value);
            sums.X = TCount.Value > 1 ? T.MultiplyAdd(_columns.Load<T>(1, index), v, sums.X) : default;
            sums.A = TCount.Value > 2 ? T.MultiplyAdd(_columns.Load<T>(2, index), v, sums.A) : default;
            sums.B = TCount.Value > 3 ? T.MultiplyAdd(_columns.Load<T>(3, index), v, sums.B) : default;
            sums.C = TCount.Value > 4 ? T.MultiplyAdd(_columns.Load<T>(4, index), v, sums.C) : default;
        }
    }

    private readonly struct One : ICount
    {
        public static int Value => 1;
    }

    private readonly struct Two : ICount
    {
        public static int Value => 2;
    }

    private readonly struct Three : ICount
    {
        public static int Value => 3;
    }

    private readonly struct Four : ICount
    {
        public static int Value => 4;
    }

    private readonly struct Five : ICount
    {
        public static int Value => 5;
    }
}
