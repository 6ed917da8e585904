using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The uniform from lower to upper, both included.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Uniform(Operand x, Operand lower, Operand upper) =>
        CheckedDensity.Value(default(UniformDensity), x, lower, upper);

    /// <summary>The uniform from lower to upper, both included. Also writes the gradients that are asked for.</summary>
    public static double Uniform(
        Operand x, Operand lower, Operand upper,
        Span<double> dx = default, Span<double> dLower = default, Span<double> dUpper = default) =>
        CheckedDensity.Gradient(default(UniformDensity), new(x, lower, upper), new(dx, dLower, dUpper));
}

public sealed partial class Rng
{
    /// <summary>A uniform draw between two finite bounds. Rounding can give a bound itself.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Uniform(double lower, double upper)
    {
        double width = upper - lower;
        return width is >= 0 and < double.PositiveInfinity ? lower + width * Uniform() : UniformOfNoFiniteWidth(lower, upper);
    }

    private double UniformOfNoFiniteWidth(double lower, double upper)
    {
        if (Require.Finite(lower) > Require.Finite(upper))
        {
            FailOrder(nameof(upper), "at least", lower, upper);
        }

        return 2 * Uniform(lower / 2, upper / 2);
    }
}

/// <summary>
/// 1 / (upper - lower) between the bounds.
/// Here a is lower, b upper.
/// </summary>
internal readonly struct UniformDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("lower", Domain.Real), new("upper", Domain.UpperBound), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ScaleReads => Slots.A | Slots.B;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        // A width that overflows is halved.
        T width = b - a;
        T overflows = width > double.MaxValue;
        Sums<T> term = Terms.InverseScale(T.Where(overflows, 0.5 * b - 0.5 * a, width), 0, out prepared);
        T da = 1.0 / width;
        return new() { Value = term.Value - (overflows & Math.Log(2)), A = da, B = -da };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new() { Value = Terms.Within<T>((x >= a) & (x <= b), 0.0) };
}
