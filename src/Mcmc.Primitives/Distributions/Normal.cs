using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>
/// exp(-z^2 / 2) / (sd sqrt(2 pi)), where z = (x - mean) / sd.
/// Here a is mean, b sd.
/// </summary>
internal readonly struct NormalDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("mean", Domain.Real), new("sd", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ScaleReads => Slots.B;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared) =>
        Terms.InverseScale(b, -Lanes.LogRootTwoPi, out prepared);

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T z = (x - a) * prepared;
        return Terms.Standardised(-0.5 * z * z, z, -z, prepared);
    }
}
