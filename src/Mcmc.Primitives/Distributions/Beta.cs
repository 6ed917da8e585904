using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The beta, whose mean is a / (a + b).</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Beta(Operand x, Operand a, Operand b) =>
        CheckedDensity.Value(default(BetaDensity), x, a, b);

    /// <summary>The beta, whose mean is a / (a + b). Also writes the gradients that are asked for.</summary>
    public static double Beta(
        Operand x, Operand a, Operand b,
        Span<double> dx = default, Span<double> dA = default, Span<double> dB = default) =>
        CheckedDensity.Gradient(default(BetaDensity), new(x, a, b), new(dx, dA, dB));
}

public sealed partial class Rng
{
    /// <summary>A beta draw with mean a / (a + b), strictly between 0 and 1.</summary>
    public double Beta(double a, double b)
    {
        Require.Positive(a);
        Require.Positive(b);
        double scale = Math.Min(1, Math.Max(a, b));
        double oddsAgainst = a >= 1 && b >= 1
            ? MarsagliaTsang(b) / MarsagliaTsang(a)
            : Math.Exp((ScaledLogGamma(b, scale) - ScaledLogGamma(a, scale)) / scale);
        return Math.Clamp(1 / (1 + oddsAgainst), SmallestNormal, 1 - UnitStep);
    }

    /// <summary>The logit of a beta draw, which tells how near to 0 or 1 it is where the draw itself would round.</summary>
    internal double BetaLogit(double a, double b)
    {
        double scale = Math.Min(1, Math.Max(Require.Positive(a), Require.Positive(b)));
        return (ScaledLogGamma(a, scale) - ScaledLogGamma(b, scale)) / scale;
    }
}

/// <summary>
/// x^(a - 1) (1 - x)^(b - 1) / B(a, b).
/// </summary>
internal readonly struct BetaDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("a", Domain.Positive), new("b", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ShapeReads => Slots.A | Slots.B;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c) =>
        b < Lanes.Asymptotic ? double.NaN : SaddlePoint.LogBetaKernel(a, b, Fraction.Of(x)) - Math.Log(x) - Special.Log1p(-x);

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ShapeTerm<T>(T a, T b, bool gradient) => BetaNormaliser.Of(a, b, gradient);

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T log = Lanes.Log(x), logRest = Lanes.Log1p(-x);
        return new()
        {
            Value = Terms.Within(Terms.IsProbability(x), Terms.Times(a - 1.0, log) + Terms.Times(b - 1.0, logRest)),
            X = Terms.Times(a - 1.0, 1.0 / x) - Terms.Times(b - 1.0, 1.0 / (1.0 - x)),
            A = log,
            B = logRest,
        };
    }
}

/// <summary>-log B(a, b), for a graph that writes the rest of the density out. It does not read x.</summary>
internal readonly struct BetaNormaliser : IDensity
{
    public static int Arity => 2;

    [MethodImpl(AggressiveInlining)]
    public static Sums<T> Of<T>(T a, T b, bool gradient)
        where T : struct, ILanes<T>
    {
        Sums<T> term = new() { Value = Terms.Within(Terms.IsPositive(a) & Terms.IsPositive(b), -Lanes.LogBeta(a, b)) };
        if (gradient && T.All(a + b <= SaddlePoint.PlainLimit))
        {
            T ofSum = Lanes.Digamma(a + b);
            return term with { A = ofSum - Lanes.Digamma(a), B = ofSum - Lanes.Digamma(b) };
        }

        return gradient ? term with { A = Lanes.DigammaRise(a, b), B = Lanes.DigammaRise(b, a) } : term;
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) => Of(a, b, gradient);
}
