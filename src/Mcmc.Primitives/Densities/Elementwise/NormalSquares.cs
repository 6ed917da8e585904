using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// The commonest sum of all, a normal with one standard deviation, from its sum of squares. That is three operations a
/// point where the general loop has five, and four stretches of the span are summed side by side to hide their latency.
/// </summary>
internal static class NormalSquares
{
    private const int Stretches = 4;

    /// <summary>False where the general loop must do it: other shapes, bad input, and squares that overflow or underflow.</summary>
    public static bool TrySum(ReadOnlySpan<double> x, Operand mean, double sd, out double sum, LaneWidth width = LaneWidth.Widest)
    {
        sum = 0;
        if (!(sd > 1e-100 && sd < 1e100) || x.IsEmpty || (mean.IsSpan && mean.Count != x.Length))
        {
            return false;
        }

        int stretch = x.Length / Stretches & -(int)LaneLoop.Resolve(width);
        Sums<double> sums = mean.IsSpan
            ? LaneLoop.Run(new Body<Yes>(x, mean, stretch), stretch, width)
            : LaneLoop.Run(new Body<No>(x, mean, stretch), stretch, width);
        double squares = sums.X + sums.A + (sums.B + sums.C);
        for (int i = Stretches * stretch; i < x.Length; i++)
        {
            double deviation = x[i] - mean[i];
            squares += deviation * deviation;
        }

        sum = -0.5 * squares / (sd * sd) - x.Length * (Math.Log(sd) + Lanes.LogRootTwoPi);
        return double.IsFinite(sum);
    }

    private readonly ref struct Body<TMeanVaries>(ReadOnlySpan<double> x, Operand mean, int stretch) : ILoopBody
    {
        private readonly ref double _x = ref MemoryMarshal.GetReference(x);
        private readonly ref double _means = ref MemoryMarshal.GetReference(mean.Span);
        private readonly double _mean = mean.Value;
        private readonly nuint _stretch = (nuint)stretch;

        [MethodImpl(AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            T mean = _mean;
            sums.X += Square(index, mean);
            sums.A += Square(index + _stretch, mean);
            sums.B += Square(index + 2 * _stretch, mean);
            sums.C += Square(index + 3 * _stretch, mean);
        }

        [MethodImpl(AggressiveInlining)]
        private T Square<T>(nuint index, T mean)
            where T : struct, ILanes<T>
        {
            T deviation = T.Load(in _x, index) - (typeof(TMeanVaries) == typeof(Yes) ? T.Load(in _means, index) : mean);
            return deviation * deviation;
        }
    }
}
