using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The gamma, by shape and rate.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Gamma(Operand x, Operand shape, Operand rate) =>
        CheckedDensity.Value(default(GammaDensity), x, shape, rate);

    /// <summary>The gamma, by shape and rate. Also writes the gradients that are asked for.</summary>
    public static double Gamma(
        Operand x, Operand shape, Operand rate,
        Span<double> dx = default, Span<double> dShape = default, Span<double> dRate = default) =>
        CheckedDensity.Gradient(default(GammaDensity), new(x, shape, rate), new(dx, dShape, dRate));
}

public sealed partial class Rng
{
    // Draws that would round to the edge of their support stop here, so that their logarithms and reciprocals are finite.
    private const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>A gamma draw with mean <paramref name="shape"/> / <paramref name="rate"/>. It is never below 2.2e-308.</summary>
    public double Gamma(double shape, double rate)
    {
        Require.Positive(shape);
        Require.Positive(rate);
        double x = shape >= 1 ? MarsagliaTsang(shape) / rate : Math.Exp(ScaledLogGamma(shape, 1) - Math.Log(rate));
        return x > SmallestNormal ? x : SmallestNormal;
    }

    /// <summary>The log of a gamma draw of rate 1, which does not underflow as the draw would.</summary>
    internal double LogOfGamma(double shape) => ScaledLogGamma(Require.Positive(shape), 1);

    /// <summary>
    /// scale * log G(shape), using G(a) = G(a + 1) U^(1/a) below shape 1. Even the logarithm overflows for the very
    /// smallest shapes, but not once it is multiplied by a scale as small.
    /// </summary>
    private double ScaledLogGamma(double shape, double scale) => shape >= 1
        ? scale * Math.Log(MarsagliaTsang(shape))
        : scale * Math.Log(MarsagliaTsang(shape + 1)) - Exponential() * (scale / shape);

    /// <summary>A gamma draw of rate 1 and shape at least 1, by Marsaglia and Tsang (2000).</summary>
    [MethodImpl(AggressiveInlining)]
    private double MarsagliaTsang(double shape)
    {
        double d = shape - 1.0 / 3, z = Normal(), u = Uniform(), t = z * (1 / (3 * Math.Sqrt(d))), root = 1 + t;

        // The log acceptance is -3d times the integral of s^3 / (1 + s) from 0 to t, so it is at least -(zt)^2 / (12 min(1, 1 + t)).
        // Unlike the paper's squeeze, this one tightens as the shape grows.
        return 12 * (1 - u) * double.MinNative(1, root) > z * t * (z * t) ? d * (root * root * root) : PastSqueeze(shape, z, t, u);
    }

    [MethodImpl(NoInlining)]
    private double PastSqueeze(double shape, double z, double t, double u)
    {
        double d = shape - 1.0 / 3, v = (1 + t) * (1 + t) * (1 + t);

        // For a large shape the terms cancel, and their series takes over.
        double logAcceptance = t <= -1 ? double.NegativeInfinity
            : Math.Abs(t) < 1e-3 ? -z * z * t * t * (1.0 / 12 - t / 15 + t * t / 18)
            : z * z / 2 + d * (1 - v + Math.Log(v));
        return Math.Log(u) < logAcceptance ? d * v : MarsagliaTsang(shape);
    }
}

/// <summary>
/// rate^shape x^(shape - 1) exp(-rate x) / Gamma(shape).
/// Here a is shape, b rate.
/// </summary>
internal readonly struct GammaDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("shape", Domain.Positive), new("rate", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ShapeReads => Slots.A;

    public static Slots ScaleReads => Slots.A | Slots.B;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c) => SaddlePoint.LogGammaKernel(a, b * x, Math.Log(b) + Math.Log(x)) - Math.Log(x);

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ShapeTerm<T>(T a, T b, bool gradient) => Terms.InverseGammaFunction(a, gradient);

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        prepared = default;
        return Terms.Power(a, b);
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T log = Lanes.Log(x);
        T power = a - 1.0;
        return new() { Value = Terms.Within(x >= 0.0, Terms.Times(power, log) - b * x), X = Terms.Times(power, 1.0 / x) - b, A = log, B = -x };
    }
}
