using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The Cauchy, by location and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Cauchy(Operand x, Operand location, Operand scale) =>
        CheckedDensity.Value(default(CauchyDensity), x, location, scale);

    /// <summary>The Cauchy, by location and scale. Also writes the gradients that are asked for.</summary>
    public static double Cauchy(
        Operand x, Operand location, Operand scale,
        Span<double> dx = default, Span<double> dLocation = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(CauchyDensity), new(x, location, scale), new(dx, dLocation, dScale));
}

/// <summary>
/// 1 / (pi scale (1 + z^2)), where z = (x - location) / scale.
/// Here a is location, b scale.
/// </summary>
internal readonly struct CauchyDensity : IDensity
{
    private const double LogPi = 1.1447298858494002;

    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("location", Domain.Real), new("scale", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ScaleReads => Slots.B;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared) =>
        Terms.InverseScale(b, -LogPi, out prepared);

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T distance = x - a;

        // 2 z / ((1 + z^2) scale), in a form that cannot overflow.
        T da = 2.0 / (distance + b / (distance * prepared));
        return new() { Value = -Terms.Log1pSquare<T>(distance, prepared, 1.0), X = -da, A = da, B = da * distance * prepared };
    }
}
