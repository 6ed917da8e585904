using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The inverse gamma, by shape and scale: 1 / x is gamma with that scale as its rate.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double InverseGamma(Operand x, Operand shape, Operand scale) =>
        CheckedDensity.Value(default(InverseGammaDensity), x, shape, scale);

    /// <summary>The inverse gamma, by shape and scale: 1 / x is gamma with that scale as its rate. Also writes the gradients that are asked for.</summary>
    public static double InverseGamma(
        Operand x, Operand shape, Operand scale,
        Span<double> dx = default, Span<double> dShape = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(InverseGammaDensity), new(x, shape, scale), new(dx, dShape, dScale));
}

/// <summary>
/// scale^shape x^(-shape - 1) exp(-scale / x) / Gamma(shape).
/// Here a is shape, b scale.
/// </summary>
internal readonly struct InverseGammaDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("shape", Domain.Positive), new("scale", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ShapeReads => Slots.A;

    public static Slots ScaleReads => Slots.A | Slots.B;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c) => SaddlePoint.LogGammaKernel(a, b / x, Math.Log(b) - Math.Log(x)) - Math.Log(x);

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
        T ratio = b / x;
        T power = -1.0 - a;
        return new() { Value = Terms.Within(x > 0.0, power * log - ratio), X = (ratio + power) / x, A = -log, B = -1.0 / x };
    }
}
