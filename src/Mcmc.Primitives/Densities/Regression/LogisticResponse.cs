using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// Outcomes 0 or 1 whose predictor is the log odds. With the margin m = (2 y - 1) predictor and e = exp(-|m|), a point
/// adds min(m, 0) - log(1 + e). The factors 1 + e are at most 2, so a block's product cannot overflow and needs one log.
/// </summary>
internal readonly struct LogisticResponse : IResponse
{
    [SkipLocalsInit]
    public double Evaluate(ReadOnlySpan<double> y, Span<double> predictor, bool gradient, LaneWidth width)
    {
        // The exps have a pass of their own: short loops let the processor overlap more iterations.
        Span<double> small = stackalloc double[DesignMatrix.BlockRows + DesignMatrix.LineLength];
        small = small.Slice(DesignMatrix.ToLineBoundary(small), y.Length);
        LaneMap.Apply<SmallExp>(predictor, small, width);
        Sums<double> sums = LaneLoop.Run(new Body(y, predictor, small, gradient), y.Length, width);
        return sums.B == 0 ? sums.Value : double.NegativeInfinity;
    }

    /// <summary>exp(-|x|), held at about 3e-308 instead of underflowing.</summary>
    private readonly struct SmallExp : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.OrdinaryExp(-T.Lesser(T.Abs(x), Lanes.OrdinaryExpLimit));
    }

    /// <summary>A is the product less one, which keeps tiny terms. B stays zero while every outcome is 0 or 1.</summary>
    private readonly ref struct Body(ReadOnlySpan<double> y, Span<double> predictor, ReadOnlySpan<double> small, bool gradient) : ILoopBody
    {
        private readonly ref double _y = ref MemoryMarshal.GetReference(y);
        private readonly ref double _predictor = ref MemoryMarshal.GetReference(predictor);
        private readonly ref double _small = ref MemoryMarshal.GetReference(small);

        [MethodImpl(AggressiveInlining)]
        static Sums<T> ILoopBody.Finish<T>(Sums<T> sums) => new() { Value = sums.Value - Lanes.Log1p(sums.A), B = T.Abs(sums.B) };

        [MethodImpl(AggressiveInlining)]
        public void Step<T>(nuint index, ref Sums<T> sums)
            where T : struct, ILanes<T>
        {
            T outcome = T.Load(in _y, index), e = T.Load(in _small, index);
            T sign = T.MultiplyAdd(outcome, 2.0, -1.0);
            T margin = sign * T.Load(in _predictor, index);
            T right = margin >= 0.0;
            T factor = 1.0 + e;
            sums.Value += margin & ~right;
            sums.A = T.MultiplyAdd(sums.A, factor, e);
            sums.B |= outcome * outcome - outcome;
            if (gradient)
            {
                T.Store(T.Where(right, sign * e, sign) / factor, ref _predictor, index);
            }
        }
    }
}
