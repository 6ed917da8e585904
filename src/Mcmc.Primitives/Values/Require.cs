using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Argument checks that name the argument and its value. Each refuses NaN.</summary>
internal static class Require
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!double.IsFinite(value))
        {
            Fail(name, "finite", value);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!(value > 0 && value < double.PositiveInfinity))
        {
            Fail(name, "positive and finite", value);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!(value >= 0 && value < double.PositiveInfinity))
        {
            Fail(name, "zero or more, and finite", value);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        if (!(value >= 0 && value <= 1))
        {
            Fail(name, "between 0 and 1", value);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Length(int actual, int expected, string name)
    {
        if (actual != expected)
        {
            FailLength(name, actual, expected);
        }
    }

    [DoesNotReturn]
    public static void Fail(string name, string requirement, double value) =>
        throw new ArgumentOutOfRangeException(name, Text.Invariant($"{name} must be {requirement}, but is {value}."));

    [DoesNotReturn]
    private static void FailLength(string name, int actual, int expected) =>
        throw new ArgumentException(Text.Invariant($"{name} has length {actual}, but {expected} is needed."), name);
}
