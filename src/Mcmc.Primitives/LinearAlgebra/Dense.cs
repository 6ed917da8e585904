using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Work on dense data, written once for every width. The data are the struct's own fields.</summary>
internal interface IDenseWork
{
    void Run<T>()
        where T : struct, ILanes<T>;
}

/// <summary>
/// Products of vectors. TensorPrimitives is about as fast on long ones once the JIT has optimised it, but a summary or a
/// short run is over before then, and takes three times as long with it. These are optimised from the first call.
/// </summary>
internal static unsafe class Dense
{
    /// <summary>The sum of a[i] b[i] over the length of a.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ref double x = ref MemoryMarshal.GetReference(a), y = ref MemoryMarshal.GetReference(b[..a.Length]);
        return Vector512.IsHardwareAccelerated ? Dot<Lanes512>(in x, in y, a.Length)
            : Vector256.IsHardwareAccelerated ? Dot<Lanes256>(in x, in y, a.Length)
            : Dot<Lanes128>(in x, in y, a.Length);
    }

    /// <summary>destination += factor x, over the length of x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddScaled(double factor, ReadOnlySpan<double> x, Span<double> destination)
    {
        ref double source = ref MemoryMarshal.GetReference(x), sum = ref MemoryMarshal.GetReference(destination[..x.Length]);
        nuint done = Vector256.IsHardwareAccelerated
            ? AddScaled<Lanes256>(factor, in source, ref sum, 0, x.Length)
            : AddScaled<Lanes128>(factor, in source, ref sum, 0, x.Length);
        AddScaled<Lanes64>(factor, in source, ref sum, done, x.Length);
    }

    /// <summary>Rotates the two rows, after Givens, so that the first element of the second becomes zero.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Rotate(Span<double> kept, Span<double> row)
    {
        if (row[0] == 0)
        {
            return;
        }

        double squares = kept[0] * kept[0] + row[0] * row[0];
        double length = squares is > 1e-290 and < 1e290 ? Math.Sqrt(squares) : double.Hypot(kept[0], row[0]);
        double cos = kept[0] / length, sin = row[0] / length;
        for (int j = 0; j < row.Length; j++)
        {
            (kept[j], row[j]) = (cos * kept[j] + sin * row[j], cos * row[j] - sin * kept[j]);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static void Run<TWork>(TWork work)
        where TWork : struct, IDenseWork
    {
        if (Vector512.IsHardwareAccelerated)
        {
            work.Run<Lanes512>();
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            work.Run<Lanes256>();
        }
        else
        {
            work.Run<Lanes128>();
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static T Load<T>(double* source)
        where T : struct, ILanes<T> => T.Load(in *source, 0);

    [MethodImpl(AggressiveInlining)]
    public static void Store<T>(T x, double* destination)
        where T : struct, ILanes<T> => T.Store(x, ref *destination, 0);

    /// <summary>Four totals hide the latency of addition.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Dot<T>(ref readonly double a, ref readonly double b, int length)
        where T : struct, ILanes<T>
    {
        nuint i = 0, lanes = (nuint)T.Count, end = (nuint)length;
        double sum = 0;
        if (end >= 2 * lanes)
        {
            T first = default, second = default, third = default, fourth = default;
            for (; i + 4 * lanes <= end; i += 4 * lanes)
            {
                first = T.LoadMultiplyAdd(in a, i, T.Load(in b, i), first);
                second = T.LoadMultiplyAdd(in a, i + lanes, T.Load(in b, i + lanes), second);
                third = T.LoadMultiplyAdd(in a, i + 2 * lanes, T.Load(in b, i + 2 * lanes), third);
                fourth = T.LoadMultiplyAdd(in a, i + 3 * lanes, T.Load(in b, i + 3 * lanes), fourth);
            }

            for (; i + lanes <= end; i += lanes)
            {
                first = T.LoadMultiplyAdd(in a, i, T.Load(in b, i), first);
            }

            sum = T.Sum(first + second + (third + fourth));
        }

        for (; i < end; i++)
        {
            sum += Lanes64.Load(in a, i).Value * Lanes64.Load(in b, i).Value;
        }

        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static nuint AddScaled<T>(T factor, ref readonly double x, ref double sum, nuint i, int length)
        where T : struct, ILanes<T>
    {
        for (; i + (nuint)T.Count <= (nuint)length; i += (nuint)T.Count)
        {
            T.Store(T.LoadMultiplyAdd(in x, i, factor, T.Load(in sum, i)), ref sum, i);
        }

        return i;
    }
}
