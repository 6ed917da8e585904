using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>Puts a user's density into the loop.</summary>
internal readonly struct UserDensity<TDensity>(TDensity density) : IDensity
    where TDensity : struct, IElementwiseDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters => (new("a", Domain.Any), new("b", Domain.Any), Parameter.Unused);

    public static int Arity => 2;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) => new() { Value = density.LogDensity(x, a, b) };
}

/// <summary>Puts a user's density and its derivatives into the loop.</summary>
internal readonly struct DifferentiableUserDensity<TDensity>(TDensity density) : IDensity
    where TDensity : struct, IDifferentiableDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters => UserDensity<TDensity>.Parameters;

    public static int Arity => 2;

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new() { Value = density.LogDensity(x, a, b, out T dx, out T da, out T db), X = dx, A = da, B = db };
}
