using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The Laplace (double exponential), by location and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Laplace(Operand x, Operand location, Operand scale) =>
        CheckedDensity.Value(default(LaplaceDensity), x, location, scale);

    /// <summary>The Laplace (double exponential), by location and scale. Also writes the gradients that are asked for.</summary>
    public static double Laplace(
        Operand x, Operand location, Operand scale,
        Span<double> dx = default, Span<double> dLocation = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(LaplaceDensity), new(x, location, scale), new(dx, dLocation, dScale));
}

/// <summary>
/// exp(-|z|) / (2 scale), where z = (x - location) / scale. The derivative at the kink is taken as zero.
/// Here a is location, b scale.
/// </summary>
internal readonly struct LaplaceDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("location", Domain.Real), new("scale", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ScaleReads => Slots.B;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared) =>
        Terms.InverseScale(b, -Math.Log(2), out prepared);

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T z = (x - a) * prepared;
        return Terms.Standardised(-T.Abs(z), z, ((z < 0.0) & 1.0) - ((z > 0.0) & 1.0), prepared);
    }
}
