using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// rate^shape x^(shape - 1) exp(-rate x) / Gamma(shape).
/// Here a is shape, b rate.
/// </summary>
internal readonly struct GammaDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("shape", Domain.Positive), new("rate", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ShapeReads => Slots.A;

    public static Slots ScaleReads => Slots.A | Slots.B;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ShapeTerm<T>(T a, T b, bool gradient) => Terms.InverseGammaFunction(a, gradient);

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        prepared = default;
        return Terms.Power(a, b);
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T log = Lanes.Log(x);
        T power = a - 1.0;
        return new() { Value = Terms.Within(x >= 0.0, Terms.Times(power, log) - b * x), X = Terms.Times(power, 1.0 / x) - b, A = log, B = -x };
    }
}
