using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The Weibull, by shape and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Weibull(Operand x, Operand shape, Operand scale) =>
        CheckedDensity.Value(default(WeibullDensity), x, shape, scale);

    /// <summary>The Weibull, by shape and scale. Also writes the gradients that are asked for.</summary>
    public static double Weibull(
        Operand x, Operand shape, Operand scale,
        Span<double> dx = default, Span<double> dShape = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(WeibullDensity), new(x, shape, scale), new(dx, dShape, dScale));
}

/// <summary>
/// (shape / scale) z^(shape - 1) exp(-z^shape), where z = x / scale.
/// Here a is shape, b scale.
/// </summary>
internal readonly struct WeibullDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("shape", Domain.Positive), new("scale", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ShapeReads => Slots.A;

    public static Slots ScaleReads => Slots.B;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c)
    {
        double log = x > 0.5 * b ? Special.Log1p((x - b) / b) : double.NaN;
        return Math.Log(a) - Math.Log(x) + a * log - Math.Exp(a * log);
    }

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ShapeTerm<T>(T a, T b, bool gradient) =>
        new() { Value = Terms.Within(Terms.IsPositive(a), Lanes.Log(a)), A = 1.0 / a };

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        prepared = Lanes.Log(b);
        return new() { Value = Terms.Within(b > 0.0, -prepared), B = -1.0 / b };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        // A difference of logs, because z itself may overflow or underflow.
        T log = Lanes.Log(x) - prepared;
        T power = Lanes.Exp(a * log);
        T slope = a - 1.0 - a * power;
        return new()
        {
            Value = Terms.Within(x >= 0.0, Terms.Times(a - 1.0, log) - power),
            X = T.Where(T.Equal(a, 1.0), -1.0 / b, slope / x),
            A = log * (1.0 - power),
            B = -slope / b,
        };
    }
}
