using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>log(sum(exp(x))), shifted by the largest element so that nothing overflows.</summary>
internal static class LogSumExpLoop
{
    /// <summary>Also writes the gradient, exp(x - result), unless its span is empty. It may be the same span as x.</summary>
    public static double Run(ReadOnlySpan<double> x, Span<double> gradient, LaneWidth width = LaneWidth.Widest)
    {
        (double largest, double logRest) = Parts(x, gradient, width);
        return largest + logRest;
    }

    /// <summary>The largest element and what the others add to it, for callers that must not round the two together.</summary>
    public static (double Largest, double LogRest) Parts(ReadOnlySpan<double> x, Span<double> gradient, LaneWidth width = LaneWidth.Widest)
    {
        double largest = x.IsEmpty ? double.NegativeInfinity : TensorPrimitives.Max(x);
        if (!double.IsFinite(largest))
        {
            gradient.Fill(double.NaN);
            return (largest, 0);
        }

        double sum = LaneLoop.Run(new Body(x, largest, gradient), x.Length, width).Value;
        TensorPrimitives.Multiply(gradient, 1 / sum, gradient);
        return (largest, Math.Log(sum));
    }

    private readonly ref struct Body(ReadOnlySpan<double> x, double largest, Span<double> terms) : ILoopBody
    {
        private readonly ref double _x = ref MemoryMarshal.GetReference(x);
        private readonly Span<double> _terms = terms;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            T term = Lanes.Exp(T.Load(in _x, index) - largest);
            sums.Value += term;
            if (!_terms.IsEmpty)
            {
                T.Store(term, ref MemoryMarshal.GetReference(_terms), index);
            }
        }
    }
}
