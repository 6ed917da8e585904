using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// 1 / (upper - lower) between the bounds.
/// Here a is lower, b upper.
/// </summary>
internal readonly struct UniformDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("lower", Domain.Real), new("upper", Domain.UpperBound), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ScaleReads => Slots.A | Slots.B;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        // A width that overflows is halved.
        T width = b - a;
        T overflows = width > double.MaxValue;
        Sums<T> term = Terms.InverseScale(T.Where(overflows, 0.5 * b - 0.5 * a, width), 0, out prepared);
        T da = 1.0 / width;
        return new() { Value = term.Value - (overflows & Math.Log(2)), A = da, B = -da };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new() { Value = Terms.Within<T>((x >= a) & (x <= b), 0.0) };
}
