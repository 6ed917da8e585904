using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>Outcomes 0 or 1, by the log odds of 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double BernoulliLogit(Operand x, Operand logit) =>
        CheckedDensity.Value(default(BernoulliLogitDensity), x, logit);

    /// <summary>Outcomes 0 or 1, by the log odds of 1. Also writes the gradient.</summary>
    public static double BernoulliLogit(Operand x, Operand logit, Span<double> dLogit) =>
        CheckedDensity.Gradient(default(BernoulliLogitDensity), new(x, logit), new([], dLogit));
}

/// <summary>
/// sigmoid(logit) at 1, and sigmoid(-logit) at 0.
/// Here a is logit.
/// </summary>
internal readonly struct BernoulliLogitDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("logit", Domain.Real), Parameter.Unused, Parameter.Unused);

    public static int Arity => 1;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T one = T.Equal(x, 1.0);
        T margin = T.Where(one, a, -a);
        T wrong = margin < 0.0;
        T small = Lanes.Exp(-T.Abs(a));
        T miss = T.Where(wrong, 1.0, small) / (1.0 + small);
        return new()
        {
            Value = Terms.Within(one | T.Equal(x, 0.0), (margin & wrong) - Lanes.Log1pOfFraction(small)),
            A = T.Where(one, miss, -miss),
        };
    }
}
