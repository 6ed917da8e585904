using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>Student's t, by degrees of freedom, location and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double StudentT(Operand x, Operand degrees, Operand location, Operand scale) =>
        CheckedDensity.Value(default(StudentTDensity), x, degrees, location, scale);

    /// <summary>Student's t, by degrees of freedom, location and scale. Also writes the gradients that are asked for.</summary>
    public static double StudentT(
        Operand x, Operand degrees, Operand location, Operand scale,
        Span<double> dx = default, Span<double> dDegrees = default, Span<double> dLocation = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(StudentTDensity), new(x, degrees, location, scale), new(dx, dDegrees, dLocation, dScale));
}

public sealed partial class Rng
{
    /// <summary>A Student t draw. With far less than one degree of freedom it can overflow to infinity.</summary>
    public double StudentT(double degrees)
    {
        double shape = Require.Positive(degrees) / 2;
        return shape >= 1
            ? Normal() * Math.Sqrt(shape / MarsagliaTsang(shape))
            : Normal() * Math.Exp((Math.Log(degrees) - Math.Log(2) - ScaledLogGamma(shape, 1)) / 2);
    }

    /// <summary>A Student t draw, multiplied by <paramref name="scale"/> and moved to <paramref name="location"/>.</summary>
    public double StudentT(double degrees, double location, double scale) =>
        Require.Finite(location) + Require.Positive(scale) * StudentT(degrees);
}

/// <summary>
/// (1 + z^2 / degrees)^(-(degrees + 1) / 2) / (scale sqrt(degrees) B(degrees / 2, 1 / 2)), where z is x standardised.
/// Here a is degrees, b location, c scale.
/// </summary>
internal readonly struct StudentTDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("degrees", Domain.Positive), new("location", Domain.Real), new("scale", Domain.Positive));

    public static int Arity => 3;

    public static Slots ShapeReads => Slots.A;

    public static Slots ScaleReads => Slots.C;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ShapeTerm<T>(T a, T b, bool gradient)
    {
        T half = 0.5 * a;
        return new()
        {
            Value = Terms.Within(Terms.IsPositive(a), Lanes.LogRisingFactorial<T>(half, 0.5) - 0.5 * Lanes.Log(half) - Lanes.LogRootTwoPi),
            A = gradient ? 0.5 * (Lanes.DigammaRise<T>(half, 0.5) - 1.0 / a) : default,
        };
    }

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        Sums<T> term = Terms.InverseScale(c, 0, out prepared);
        return new() { Value = term.Value, C = term.B };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T distance = x - b;
        T log = Terms.Log1pSquare(distance, prepared, a);

        // (a + 1) z / ((a + z^2) scale), in a form that cannot overflow.
        T db = (a + 1.0) / (distance + a / (distance * prepared) * c);
        T byLogScale = db * distance;
        return new() { Value = -0.5 * (a + 1.0) * log, X = -db, A = 0.5 * (byLogScale / a - log), B = db, C = byLogScale * prepared };
    }
}
