using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>The Dirichlet's factor for one component: x^(a - 1) / Gamma(a), where a is its concentration.</summary>
internal readonly struct DirichletTerm : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("concentrations", Domain.Positive), Parameter.Unused, Parameter.Unused);

    public static int Arity => 1;

    public static Slots ShapeReads => Slots.A;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ShapeTerm<T>(T a, T b, bool gradient) => Terms.InverseGammaFunction(a, gradient);

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T log = Lanes.Log(x);
        return new() { Value = Terms.Within(x >= 0.0, Terms.Times(a - 1.0, log)), X = Terms.Times(a - 1.0, 1.0 / x), A = log };
    }
}
