using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// probability at 1, and 1 - probability at 0.
/// Here a is probability.
/// </summary>
internal readonly struct BernoulliDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("probability", Domain.Probability), Parameter.Unused, Parameter.Unused);

    public static int Arity => 1;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T one = T.Equal(x, 1.0);
        T chance = T.Where(one, a, 1.0 - a);

        // What rounding 1 - a lost is put back, which gives log1p(-a) for the price of the one log.
        T lost = (1.0 - chance - a) & ~one;
        T valid = (one | T.Equal(x, 0.0)) & Terms.IsProbability(a);
        return new() { Value = Terms.Within(valid, Lanes.Log(chance) + lost), A = T.Where(one, 1.0, -1.0) / chance };
    }
}
