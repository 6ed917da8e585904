using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The exponential, by rate.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Exponential(Operand x, Operand rate) =>
        CheckedDensity.Value(default(ExponentialDensity), x, rate);

    /// <summary>The exponential, by rate. Also writes the gradients that are asked for.</summary>
    public static double Exponential(Operand x, Operand rate, Span<double> dx = default, Span<double> dRate = default) =>
        CheckedDensity.Gradient(default(ExponentialDensity), new(x, rate), new(dx, dRate));
}

public sealed partial class Rng
{
    /// <summary>An exponential draw with mean 1. It is never zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Exponential()
    {
        ulong bits = NextBits();
        return ExponentialDraw.TryFast(bits, out double x) ? x : ExponentialEdge(bits, x);
    }

    /// <summary>An exponential draw with mean 1 / <paramref name="rate"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Exponential(double rate)
    {
        Require.Positive(rate);
        return Exponential() / rate;
    }

    /// <summary>Fills a span with the draws that as many calls of <see cref="Exponential()"/> would give.</summary>
    public void FillExponential(Span<double> destination) => Fill<ExponentialDraw>(destination);

    [MethodImpl(NoInlining)]
    private double ExponentialEdge(ulong bits, double x)
    {
        if ((byte)bits != 0)
        {
            return Ziggurat.Pick(Ziggurat.Exponential, bits).DrawHeight(this) < Math.Exp(-x) ? x : Exponential();
        }

        return Ziggurat.ExponentialTail + Exponential();
    }

    private readonly struct ExponentialDraw : IOneWordDraw
    {
        [MethodImpl(AggressiveInlining)]
        public static bool TryFast(ulong bits, out double x)
        {
            ref readonly Ziggurat.Layer layer = ref Ziggurat.Pick(Ziggurat.Exponential, bits);
            x = (long)((bits >> 11) | 1) * layer.Step;
            return x < layer.Inner;
        }

        public static double Finish(ulong bits, double x, Rng rng) => rng.ExponentialEdge(bits, x);
    }
}

/// <summary>
/// rate exp(-rate x).
/// Here a is rate.
/// </summary>
internal readonly struct ExponentialDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("rate", Domain.Positive), Parameter.Unused, Parameter.Unused);

    public static int Arity => 1;

    public static Slots ScaleReads => Slots.A;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        prepared = default;
        return new() { Value = Terms.Within(Terms.IsPositive(a), Lanes.Log(a)), A = 1.0 / a };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new() { Value = Terms.Within(x >= 0.0, -a * x), X = -a, A = -x };
}
