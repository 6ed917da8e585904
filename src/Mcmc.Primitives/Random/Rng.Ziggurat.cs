using System.Runtime.CompilerServices;

namespace Mcmc;

public sealed partial class Rng
{
    /// <summary>A standard normal draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        ulong bits = NextBits();
        return NormalDraw.TryFast(bits, out double x) ? x : NormalEdge(bits, x);
    }

    /// <summary>A normal draw with a mean and a standard deviation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal(double mean, double sd) => Require.Finite(mean) + Require.Positive(sd) * Normal();

    /// <summary>An exponential draw with mean 1. It is never zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential()
    {
        ulong bits = NextBits();
        return ExponentialDraw.TryFast(bits, out double x) ? x : ExponentialEdge(bits, x);
    }

    /// <summary>An exponential draw with mean 1 / <paramref name="rate"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential(double rate)
    {
        Require.Positive(rate);
        return Exponential() / rate;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double NormalEdge(ulong bits, double x)
    {
        if ((byte)bits != 0)
        {
            return HeightIn(Ziggurat.Pick(Ziggurat.Normal, bits)) < Math.Exp(-x * x / 2) ? x : Normal();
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

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double ExponentialEdge(ulong bits, double x)
    {
        if ((byte)bits != 0)
        {
            return HeightIn(Ziggurat.Pick(Ziggurat.Exponential, bits)) < Math.Exp(-x) ? x : Exponential();
        }

        return Ziggurat.ExponentialTail + Exponential();
    }

    private double HeightIn(in Ziggurat.Layer layer) => layer.Bottom + Uniform() * (layer.Top - layer.Bottom);

    private readonly struct NormalDraw : IOneWordDraw
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool TryFast(ulong bits, out double x)
        {
            // Odd signed integers lie symmetrically about zero, so no separate sign is needed.
            ref readonly Ziggurat.Layer layer = ref Ziggurat.Pick(Ziggurat.Normal, bits);
            x = (((long)bits >> 11) | 1) * layer.Step;
            return Math.Abs(x) < layer.Inner;
        }

        public static double Finish(ulong bits, double x, Rng rng) => rng.NormalEdge(bits, x);
    }

    private readonly struct ExponentialDraw : IOneWordDraw
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool TryFast(ulong bits, out double x)
        {
            ref readonly Ziggurat.Layer layer = ref Ziggurat.Pick(Ziggurat.Exponential, bits);
            x = (long)((bits >> 11) | 1) * layer.Step;
            return x < layer.Inner;
        }

        public static double Finish(ulong bits, double x, Rng rng) => rng.ExponentialEdge(bits, x);
    }
}
