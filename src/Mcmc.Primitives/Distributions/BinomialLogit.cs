using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>Successes in a number of trials, by the log odds of each.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double BinomialLogit(Operand x, Operand trials, Operand logit) =>
        CheckedDensity.Value(default(BinomialLogitDensity), x, trials, logit);

    /// <summary>Successes in a number of trials, by the log odds of each. Also writes the gradient.</summary>
    public static double BinomialLogit(Operand x, Operand trials, Operand logit, Span<double> dLogit) =>
        CheckedDensity.Gradient(default(BinomialLogitDensity), new(x, trials, logit), new([], [], dLogit));
}

/// <summary>
/// The binomial with probability sigmoid(logit).
/// Here a is trials, b logit.
/// </summary>
internal readonly struct BinomialLogitDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("trials", Domain.Count), new("logit", Domain.Real), Parameter.Unused);

    public static int Arity => 2;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c) => BinomialDensity.LogMass(x, a, Fraction.OfLogit(b));

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        Sums<T> term = BinomialLogitKernel.Of(x, a, b);
        return term with { Value = term.Value + Terms.LogChoose(a, x) };
    }
}

/// <summary>That density without its binomial coefficient.</summary>
internal readonly struct BinomialLogitKernel : IDensity
{
    public static int Arity => 2;

    [MethodImpl(AggressiveInlining)]
    public static Sums<T> Of<T>(T x, T trials, T logit)
        where T : struct, ILanes<T>
    {
        T negative = logit < 0.0;
        T unlikely = T.Where(negative, x, trials - x);
        T small = Lanes.Exp(-T.Abs(logit));
        T surplus = unlikely - trials * small / (1.0 + small);
        return new() { Value = -Terms.Times(unlikely, T.Abs(logit)) - trials * Lanes.Log1pOfFraction(small), B = T.Where(negative, surplus, -surplus) };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) => Of(x, a, b);
}
