using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The normal, by mean and standard deviation.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Normal(Operand x, Operand mean, Operand sd) =>
        x.IsSpan && !sd.IsSpan && NormalSquares.TrySum(x.Span, mean, sd.Value, out double sum)
            ? sum
            : CheckedDensity.Value(default(NormalDensity), x, mean, sd);

    /// <summary>The normal, by mean and standard deviation. Also writes the gradients that are asked for.</summary>
    public static double Normal(
        Operand x, Operand mean, Operand sd,
        Span<double> dx = default, Span<double> dMean = default, Span<double> dSd = default) =>
        CheckedDensity.Gradient(default(NormalDensity), new(x, mean, sd), new(dx, dMean, dSd));
}

public sealed partial class Rng
{
    /// <summary>A standard normal draw.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Normal()
    {
        ulong bits = NextBits();
        return NormalDraw.TryFast(bits, out double x) ? x : NormalEdge(bits, x);
    }

    /// <summary>A normal draw with a mean and a standard deviation.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Normal(double mean, double sd) => Require.Finite(mean) + Require.Positive(sd) * Normal();

    /// <summary>Fills a span with the draws that as many calls of <see cref="Normal()"/> would give.</summary>
    public void FillNormal(Span<double> destination) => Fill<NormalDraw>(destination);

    [MethodImpl(NoInlining)]
    private double NormalEdge(ulong bits, double x)
    {
        if ((byte)bits != 0)
        {
            return Ziggurat.Pick(Ziggurat.Normal, bits).DrawHeight(this) < Math.Exp(-x * x / 2) ? x : Normal();
        }

        // The tail, by Marsaglia (1964).
        double excess;
        do
        {
            excess = Exponential() / Ziggurat.NormalTail;
        }
        while (2 * Exponential() < excess * excess);
        return Math.CopySign(Ziggurat.NormalTail + excess, x);
    }

    private readonly struct NormalDraw : IOneWordDraw
    {
        [MethodImpl(AggressiveInlining)]
        public static bool TryFast(ulong bits, out double x)
        {
            // Odd signed integers lie symmetrically about zero, so no separate sign is needed.
            ref readonly Ziggurat.Layer layer = ref Ziggurat.Pick(Ziggurat.Normal, bits);
            x = (((long)bits >> 11) | 1) * layer.Step;
            return Math.Abs(x) < layer.Inner;
        }

        public static double Finish(ulong bits, double x, Rng rng) => rng.NormalEdge(bits, x);
    }
}

/// <summary>
/// exp(-z^2 / 2) / (sd sqrt(2 pi)), where z = (x - mean) / sd.
/// Here a is mean, b sd.
/// </summary>
internal readonly struct NormalDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("mean", Domain.Real), new("sd", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ScaleReads => Slots.B;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared) =>
        Terms.InverseScale(b, -Lanes.LogRootTwoPi, out prepared);

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T z = (x - a) * prepared;
        return Terms.Standardised(-0.5 * z * z, z, -z, prepared);
    }
}
