using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The logistic distribution, by location and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Logistic(Operand x, Operand location, Operand scale) =>
        CheckedDensity.Value(default(LogisticDensity), x, location, scale);

    /// <summary>The logistic distribution, by location and scale. Also writes the gradients that are asked for.</summary>
    public static double Logistic(
        Operand x, Operand location, Operand scale,
        Span<double> dx = default, Span<double> dLocation = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(LogisticDensity), new(x, location, scale), new(dx, dLocation, dScale));
}

/// <summary>
/// exp(-|z|) / (scale (1 + exp(-|z|))^2), where z = (x - location) / scale.
/// Here a is location, b scale.
/// </summary>
internal readonly struct LogisticDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("location", Domain.Real), new("scale", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ScaleReads => Slots.B;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared) => Terms.InverseScale(b, 0, out prepared);

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T z = (x - a) * prepared;
        T small = Lanes.Exp(-T.Abs(z));
        T steepness = (1.0 - small) / (1.0 + small);
        T value = -T.Abs(z) - 2.0 * Lanes.Log1pOfFraction(small);
        return Terms.Standardised(value, z, T.Where(z < 0.0, steepness, -steepness), prepared);
    }
}
