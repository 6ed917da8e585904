using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// (trials choose x) probability^x (1 - probability)^(trials - x).
/// Here a is trials, b probability.
/// </summary>
internal readonly struct BinomialDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("trials", Domain.Count), new("probability", Domain.Probability), Parameter.Unused);

    public static int Arity => 2;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T failures = a - x;
        T value = Terms.LogChoose(a, x) + Terms.Times(x, Lanes.Log(b)) + Terms.Times(failures, Lanes.Log1p(-b));
        return new()
        {
            Value = Terms.Within(Terms.IsProbability(b), value),
            B = Terms.Times(x, 1.0 / b) - Terms.Times(failures, 1.0 / (1.0 - b)),
        };
    }
}
