using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>Counts with this mean and the variance mean + mean^2 / dispersion.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double NegativeBinomialMean(Operand x, Operand mean, Operand dispersion) =>
        CheckedDensity.Value(default(NegativeBinomialMeanDensity), x, mean, dispersion);

    /// <summary>Counts with this mean and the variance mean + mean^2 / dispersion. Also writes the gradients that are asked for.</summary>
    public static double NegativeBinomialMean(
        Operand x, Operand mean, Operand dispersion, Span<double> dMean = default, Span<double> dDispersion = default) =>
        CheckedDensity.Gradient(default(NegativeBinomialMeanDensity), new(x, mean, dispersion), new([], dMean, dDispersion));
}

/// <summary>
/// The negative binomial with probability dispersion / (dispersion + mean), which is never formed, as it rounds to 1 in the Poisson limit.
/// Here a is mean, b dispersion.
/// </summary>
internal readonly struct NegativeBinomialMeanDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("mean", Domain.Positive), new("dispersion", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c) => NegativeBinomialDensity.LogMass(x, b, Fraction.OfParts(b, a));

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        Sums<T> term = NegativeBinomialMeanKernel.Of(x, a, b);
        return term with { Value = term.Value + Terms.LogMultichoose(b, x), B = gradient ? term.B + Lanes.DigammaRise(b, x) : default };
    }
}

/// <summary>That density without its <see cref="Multichoose"/>.</summary>
internal readonly struct NegativeBinomialMeanKernel : IDensity
{
    public static int Arity => 2;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) => Of(x, a, b);

    [MethodImpl(AggressiveInlining)]
    public static Sums<T> Of<T>(T x, T a, T b)
        where T : struct, ILanes<T>
    {
        T logChance = LogShare(b, a), total = a + b;
        T value = b * logChance + Terms.Times(x, LogShare(a, b));
        return new()
        {
            Value = Terms.Within(Terms.IsPositive(b) & (a >= 0.0), value),
            A = b / total * (Terms.Times(x, 1.0 / a) - 1.0),
            B = logChance + (a - x) / total,
        };
    }

    /// <summary>log(part / (part + other)), also where their ratio overflows.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static T LogShare<T>(T part, T other)
        where T : struct, ILanes<T>
    {
        T odds = other / part, log = -Lanes.Log1p(odds), overflows = odds > double.MaxValue;
        return T.Any(overflows) ? T.Where(overflows, Lanes.Log(part) - Lanes.Log(other), log) : log;
    }
}
