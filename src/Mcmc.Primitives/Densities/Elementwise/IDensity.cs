using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

/// <summary>A choice among the parameters a, b and c of a density.</summary>
[Flags]
internal enum Slots
{
    None = 0,
    A = 1,
    B = 2,
    C = 4,
}

/// <summary>
/// A log density of x with up to three parameters, as the sum of three terms. The shape term (log-gammas) and the scale
/// term (logs, a reciprocal) do not read x, so each is computed once when the parameters that it reads are single numbers.
/// Every term returns its value and its derivatives; it may leave those out unless <c>gradient</c> is set.
/// Nothing throws: outside the support, or with an invalid parameter, the sum is minus infinity or NaN.
/// </summary>
internal interface IDensity
{
    /// <summary>Their names and domains. A part of a density, which only a graph uses, needs none.</summary>
    static virtual (Parameter A, Parameter B, Parameter C) Parameters => (Parameter.Unused, Parameter.Unused, Parameter.Unused);

    /// <summary>The number of parameters.</summary>
    static abstract int Arity { get; }

    static virtual Slots ShapeReads => Slots.None;

    static virtual Slots ScaleReads => Slots.None;

    /// <summary>Where a is above this, the three terms may cancel, and <see cref="Careful"/> gives the value.</summary>
    static virtual double PlainLimit => double.PositiveInfinity;

    /// <summary>The whole log density at valid arguments, by a slower formula. NaN lets the plain value stand.</summary>
    static virtual double Careful(double x, double a, double b, double c) => double.NaN;

    [MethodImpl(AggressiveInlining)]
    static virtual Sums<T> ShapeTerm<T>(T a, T b, bool gradient)
        where T : struct, ILanes<T> => default;

    /// <summary>Also works out <paramref name="prepared"/> for the kernel: mostly the reciprocal of the scale.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual Sums<T> ScaleTerm<T>(T a, T b, T c, out T prepared)
        where T : struct, ILanes<T>
    {
        prepared = default;
        return default;
    }

    /// <summary>The term that reads x.</summary>
    Sums<T> Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
        where T : struct, ILanes<T>;
}
