using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// The loop driver: whole vectors from index 0, then the rest one by one. It never peels elements off to reach an
/// aligned address, so the order of a sum, and with it the rounding, depends on the length and the width alone.
/// </summary>
internal static class LaneLoop
{
    [MethodImpl(AggressiveInlining)]
    public static LaneWidth Resolve(LaneWidth width) =>
        width != LaneWidth.Widest ? width
        : Vector512.IsHardwareAccelerated ? LaneWidth.Bits512
        : Vector256.IsHardwareAccelerated ? LaneWidth.Bits256
        : Vector128.IsHardwareAccelerated ? LaneWidth.Bits128
        : LaneWidth.Scalar;

    [MethodImpl(AggressiveInlining)]
    public static Sums<double> Run<TBody>(scoped in TBody body, int length, LaneWidth width = LaneWidth.Widest)
        where TBody : struct, ILoopBody, allows ref struct
    {
        Sums<double> totals = default;
        width = Resolve(width);
        int whole = width == LaneWidth.Scalar ? 0 : length & -(int)width;
        if (whole > 0)
        {
            if (width == LaneWidth.Bits512)
            {
                Run<Lanes512, TBody>(body, 0, whole, ref totals);
            }
            else if (width == LaneWidth.Bits256)
            {
                Run<Lanes256, TBody>(body, 0, whole, ref totals);
            }
            else
            {
                Run<Lanes128, TBody>(body, 0, whole, ref totals);
            }
        }

        if (whole < length)
        {
            Run<Lanes64, TBody>(body, whole, length, ref totals);
        }

        return totals;
    }

    // Optimised from the first call, since unoptimised lanes make a call of every operator.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Run<T, TBody>(scoped in TBody body, int start, int end, ref Sums<double> totals)
        where T : struct, ILanes<T>
        where TBody : struct, ILoopBody, allows ref struct
    {
        TBody local = body; // A local's fields can live in registers.
        Sums<T> sums = TBody.Start<T>();
        for (nuint i = (nuint)start, stop = (nuint)end; i < stop; i += (nuint)T.Count)
        {
            local.Step(i, ref sums);
        }

        sums = TBody.Finish(sums);
        totals.Value += T.Sum(sums.Value);
        totals.X += T.Sum(sums.X);
        totals.A += T.Sum(sums.A);
        totals.B += T.Sum(sums.B);
        totals.C += T.Sum(sums.C);
    }
}
