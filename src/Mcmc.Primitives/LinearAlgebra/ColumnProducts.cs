using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// Products of a column-major strip with a vector. Up to five columns share a pass, which saves loads and stores and
/// keeps five sums in flight. One TensorPrimitives call a column does neither.
/// </summary>
internal static class ColumnProducts
{
    private const int Group = 5;

    /// <summary>A number of columns as a type, so that a loop is compiled for each.</summary>
    private interface ICount
    {
        static abstract int Value { get; }
    }

    /// <summary>Sets the result to the sum of the columns, each times its coefficient. Its length is even.</summary>
    public static void Combine(ReadOnlySpan<double> strip, int stride, ReadOnlySpan<double> coefficients, Span<double> result, LaneWidth width)
    {
        if (coefficients.IsEmpty)
        {
            result.Clear();
        }
        else
        {
            CombineGroup<No>(new(strip, stride), coefficients, result, width);
        }

        for (int j = Group; j < coefficients.Length; j += Group)
        {
            CombineGroup<Yes>(new(strip[(j * stride)..], stride), coefficients[j..], result, width);
        }
    }

    /// <summary>Adds to each total the dot product of its column with the vector.</summary>
    public static void AddDots(ReadOnlySpan<double> strip, int stride, ReadOnlySpan<double> vector, Span<double> totals, LaneWidth width)
    {
        for (int j = 0; j < totals.Length; j += Group)
        {
            Columns columns = new(strip[(j * stride)..], stride);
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

    private static void CombineGroup<TAdds>(Columns columns, ReadOnlySpan<double> coefficients, Span<double> result, LaneWidth width) =>
        _ = coefficients.Length switch
        {
            1 => LaneLoop.Run(new Combination<One, TAdds>(columns, coefficients, result), result.Length / 2, width),
            2 => LaneLoop.Run(new Combination<Two, TAdds>(columns, coefficients, result), result.Length / 2, width),
            3 => LaneLoop.Run(new Combination<Three, TAdds>(columns, coefficients, result), result.Length / 2, width),
            4 => LaneLoop.Run(new Combination<Four, TAdds>(columns, coefficients, result), result.Length / 2, width),
            _ => LaneLoop.Run(new Combination<Five, TAdds>(columns, coefficients, result), result.Length / 2, width),
        };

    private readonly ref struct Columns(ReadOnlySpan<double> strip, int stride)
    {
        // A column beyond the strip points at the strip's end, and is never read.
        public readonly ref double At0 = ref MemoryMarshal.GetReference(strip);
        public readonly ref double At1 = ref Unsafe.Add(ref MemoryMarshal.GetReference(strip), Math.Min(1 * stride, strip.Length));
        public readonly ref double At2 = ref Unsafe.Add(ref MemoryMarshal.GetReference(strip), Math.Min(2 * stride, strip.Length));
        public readonly ref double At3 = ref Unsafe.Add(ref MemoryMarshal.GetReference(strip), Math.Min(3 * stride, strip.Length));
        public readonly ref double At4 = ref Unsafe.Add(ref MemoryMarshal.GetReference(strip), Math.Min(4 * stride, strip.Length));
    }

    private readonly ref struct Combination<TCount, TAdds>(Columns columns, ReadOnlySpan<double> coefficients, Span<double> result) : ILoopBody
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
            // Two vectors share each broadcast of a coefficient, which the JIT does not hoist.
            nuint i = 2 * index, j = i + (nuint)T.Count;
            T c0 = _c0;
            T first = typeof(TAdds) == typeof(Yes) ? T.LoadMultiplyAdd(in _columns.At0, i, c0, T.Load(in _result, i)) : T.Load(in _columns.At0, i) * c0;
            T second = typeof(TAdds) == typeof(Yes) ? T.LoadMultiplyAdd(in _columns.At0, j, c0, T.Load(in _result, j)) : T.Load(in _columns.At0, j) * c0;
            Add(TCount.Value > 1, in _columns.At1, _c1, i, j, ref first, ref second);
            Add(TCount.Value > 2, in _columns.At2, _c2, i, j, ref first, ref second);
            Add(TCount.Value > 3, in _columns.At3, _c3, i, j, ref first, ref second);
            Add(TCount.Value > 4, in _columns.At4, _c4, i, j, ref first, ref second);
            T.Store(first, ref _result, i);
            T.Store(second, ref _result, j);
        }

        [MethodImpl(AggressiveInlining)]
        private static void Add<T>(bool present, ref readonly double column, T coefficient, nuint i, nuint j, ref T first, ref T second)
            where T : struct, ILanes<T>
        {
            if (present)
            {
                first = T.LoadMultiplyAdd(in column, i, coefficient, first);
                second = T.LoadMultiplyAdd(in column, j, coefficient, second);
            }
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
            sums.Value = T.LoadMultiplyAdd(in _columns.At0, index, v, sums.Value);
            sums.X = TCount.Value > 1 ? T.LoadMultiplyAdd(in _columns.At1, index, v, sums.X) : default;
            sums.A = TCount.Value > 2 ? T.LoadMultiplyAdd(in _columns.At2, index, v, sums.A) : default;
            sums.B = TCount.Value > 3 ? T.LoadMultiplyAdd(in _columns.At3, index, v, sums.B) : default;
            sums.C = TCount.Value > 4 ? T.LoadMultiplyAdd(in _columns.At4, index, v, sums.C) : default;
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
