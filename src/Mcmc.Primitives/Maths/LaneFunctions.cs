using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>The functions of <see cref="Lanes"/> as types, so that a loop can be compiled for each.</summary>
internal static class LaneFunctions
{
    public readonly struct Exp : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.Exp(x);
    }

    public readonly struct Log : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.Log(x);
    }

    public readonly struct Log1p : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.Log1p(x);
    }

    public readonly struct Expm1 : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.Expm1(x);
    }

    public readonly struct Log1pExp : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.Log1pExp(x);
    }

    public readonly struct Sigmoid : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.Sigmoid(x);
    }

    public readonly struct LogGamma : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.LogGamma(x);
    }

    public readonly struct Digamma : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.Digamma(x);
    }

    public readonly struct NormalLogCdf : ILaneFunction
    {
        [MethodImpl(AggressiveInlining)]
        static T ILaneFunction.Apply<T>(T x) => Lanes.NormalLogCdf(x);
    }
}
