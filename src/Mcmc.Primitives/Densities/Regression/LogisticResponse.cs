using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// Outcomes 0 or 1 whose predictor is the log odds. With the margin m = (2 y - 1) predictor, a point adds
/// min(m, 0) + log q, where q = 1 / (1 + exp(-|m|)) is the chance of the likelier outcome. As q is at least 1/2, the
/// product over a strip cannot underflow, and needs one log. The exp is a ratio of short polynomials whose division is
/// the one that q needs anyway. A point's absolute error is that of rounding q, about 1e-16.
/// Constants are added, never subtracted, because the JIT then reads them straight from memory.
/// </summary>
internal readonly struct LogisticResponse : IResponse
{
    [SkipLocalsInit]
    public double Evaluate(ReadOnlySpan<double> y, Span<double> predictor, bool gradient, LaneWidth width)
    {
        // Three short passes, since one long chain of dependent operations fills the processor's queue and is slower.
        Span<double> buffer = stackalloc double[2 * DesignMatrix.StripRows + DesignMatrix.LineLength];
        buffer = buffer[DesignMatrix.ToLineBoundary(buffer)..];
        Strip strip = new(y, predictor, buffer, buffer[DesignMatrix.StripRows..]);
        Sums<double> margins = LaneLoop.Run(new Reduce(strip), y.Length, width);
        if (double.IsNaN(margins.Value))
        {
            // An infinite margin is a certain outcome, but its min(m, 0) was taken as a difference.
            return DensityLoop.Gradient(default(BernoulliLogitDensity), new(y, predictor), new([], gradient ? predictor : []), width);
        }

        LaneLoop.Run(new Exponentiate(strip), y.Length, width);
        double logChances = gradient
            ? LaneLoop.Run(new Divide<Yes>(strip), y.Length, width).Value
            : LaneLoop.Run(new Divide<No>(strip), y.Length, width).Value;
        return margins.A == 0 ? margins.Value + logChances : double.NegativeInfinity;
    }

    /// <summary>A strip's data, and two numbers a point that each pass hands to the next.</summary>
    private readonly ref struct Strip(ReadOnlySpan<double> y, Span<double> predictor, Span<double> first, Span<double> second)
    {
        public readonly ref double Y = ref MemoryMarshal.GetReference(y);
        public readonly ref double Predictor = ref MemoryMarshal.GetReference(predictor);
        public readonly ref double First = ref MemoryMarshal.GetReference(first);
        public readonly ref double Second = ref MemoryMarshal.GetReference(second);
    }

    /// <summary>Sums min(m, 0), and hands on r and n with -|m| = n log 2 - 2 r. A stays zero while every outcome is 0 or 1.</summary>
    private readonly ref struct Reduce(Strip strip) : ILoopBody
    {
        private readonly Strip _strip = strip;

        [MethodImpl(AggressiveInlining)]
        static Sums<T> ILoopBody.Finish<T>(Sums<T> sums) => new() { Value = sums.Value, A = T.Abs(sums.A) };

        [MethodImpl(AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            T outcome = T.Load(in _strip.Y, index);
            T halfMargin = (outcome + -0.5) * T.Load(in _strip.Predictor, index);
            T size = T.Abs(halfMargin);
            sums.Value += halfMargin - size;
            sums.A |= outcome * (outcome + -1.0);

            // Beyond |m| = 40, q rounds to 1.
            T held = T.Lesser(size, 20.0);
            T rounded = held * (-2 * Lanes.InverseLog2) + Lanes.Rounder;
            T.Store(T.MultiplyAdd(rounded + -Lanes.Rounder, 0.5 / Lanes.InverseLog2, held), ref _strip.First, index);
            T.Store(rounded, ref _strip.Second, index);
        }
    }

    /// <summary>Hands on the denominator and the numerator of exp(-|m|).</summary>
    private readonly ref struct Exponentiate(Strip strip) : ILoopBody
    {
        private readonly Strip _strip = strip;

        [MethodImpl(AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            // odd / even interpolates tanh r at Chebyshev points of |r| <= log(2) / 4, so exp(-2 r) = (even - odd) / (even + odd).
            T r = T.Load(in _strip.First, index);
            T z = r * r;
            T odd = r * T.MultiplyAdd(z + 105.07510603324741, z, 945.7887262314828);
            T even = T.MultiplyAdd(z * 15.00750809796338 + 420.3380147770582, z, 945.7887262314828);
            T.Store(even + odd, ref _strip.First, index);
            T.Store(T.AddBits(even - odd, T.ShiftToExponent(T.Load(in _strip.Second, index))), ref _strip.Second, index);
        }
    }

    /// <summary>Multiplies the chances q, and for a gradient replaces each predictor by y - sigmoid(predictor).</summary>
    private readonly ref struct Divide<TGradient>(Strip strip) : ILoopBody
    {
        private readonly Strip _strip = strip;

        [MethodImpl(AggressiveInlining)]
        static Sums<T> ILoopBody.Start<T>() => new() { Value = 1.0 };

        [MethodImpl(AggressiveInlining)]
        static Sums<T> ILoopBody.Finish<T>(Sums<T> sums) => new() { Value = Lanes.OrdinaryLog<T>(sums.Value, 0.0) };

        [MethodImpl(AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            T denominator = T.Load(in _strip.First, index);
            T chance = denominator / (denominator + T.Load(in _strip.Second, index));
            sums.Value *= chance;
            if (typeof(TGradient) == typeof(Yes))
            {
                // sigmoid - 1/2 is q - 1/2 with the sign of the predictor.
                T excess = (chance + -0.5) | (T.Load(in _strip.Predictor, index) & -0.0);
                T.Store(T.Load(in _strip.Y, index) + -0.5 - excess, ref _strip.Predictor, index);
            }
        }
    }
}
