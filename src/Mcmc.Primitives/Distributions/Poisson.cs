using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// mean^x exp(-mean) / x!.
/// Here a is mean.
/// </summary>
internal readonly struct PoissonDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("mean", Domain.Positive), Parameter.Unused, Parameter.Unused);

    public static int Arity => 1;

    public static Slots ScaleReads => Slots.A;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        prepared = Lanes.Log(a);
        return new() { Value = Terms.Within(a >= 0.0, -a), A = -1.0 };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new() { Value = Terms.Times(x, prepared) - Lanes.LogFactorial(x), A = Terms.Times(x, 1.0 / a) };
}
