using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>Failures before a number of successes, which need not be whole; the mean is successes (1 - probability) / probability.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double NegativeBinomial(Operand x, Operand successes, Operand probability) =>
        CheckedDensity.Value(default(NegativeBinomialDensity), x, successes, probability);

    /// <summary>Failures before a number of successes, which need not be whole. Also writes the gradients that are asked for.</summary>
    public static double NegativeBinomial(
        Operand x, Operand successes, Operand probability, Span<double> dSuccesses = default, Span<double> dProbability = default) =>
        CheckedDensity.Gradient(default(NegativeBinomialDensity), new(x, successes, probability), new([], dSuccesses, dProbability));
}

/// <summary>
/// Gamma(x + successes) / (Gamma(successes) x!) probability^successes (1 - probability)^x.
/// Here a is successes, b probability.
/// </summary>
internal readonly struct NegativeBinomialDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("successes", Domain.Positive), new("probability", Domain.Probability), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ShapeReads => Slots.A;

    public static Slots ScaleReads => Slots.A | Slots.B;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c) => LogMass(x, a, Fraction.Of(b));

    /// <summary>By the saddle point.</summary>
    public static double LogMass(double x, double successes, Fraction probability) =>
        x > 0 ? SaddlePoint.LogBetaKernel(successes, x, probability) - Math.Log(x) : successes * probability.Log;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ShapeTerm<T>(T a, T b, bool gradient) =>
        new() { Value = Terms.Within<T>(Terms.IsPositive(a), 0.0) };

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        prepared = Lanes.Log1p(-b);
        Sums<T> power = Terms.Power(a, b);
        return power with { Value = Terms.Within(b <= 1.0, power.Value) };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new()
        {
            Value = Terms.LogMultichoose(a, x) + Terms.Times(x, prepared),
            A = gradient ? Lanes.DigammaRise(a, x) : default,
            B = Terms.Times(x, 1.0 / (b - 1.0)),
        };
}

/// <summary>The log of Gamma(a + x) / (Gamma(a) x!), for a graph that writes the rest of a density out.</summary>
internal readonly struct Multichoose : IDensity
{
    public static int Arity => 1;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new() { Value = Terms.Within(Terms.IsPositive(a), Terms.LogMultichoose(a, x)), A = gradient ? Lanes.DigammaRise(a, x) : default };
}
