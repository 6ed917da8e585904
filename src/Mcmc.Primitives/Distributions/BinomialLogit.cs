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

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T negative = b < 0.0;
        T unlikely = T.Where(negative, x, a - x);
        T small = Lanes.Exp(-T.Abs(b));
        T surplus = unlikely - a * small / (1.0 + small);
        return new()
        {
            Value = Terms.LogChoose(a, x) - Terms.Times(unlikely, T.Abs(b)) - a * Lanes.Log1pOfFraction(small),
            B = T.Where(negative, surplus, -surplus),
        };
    }
}
