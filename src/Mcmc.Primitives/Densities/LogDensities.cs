namespace Mcmc;

/// <summary>
/// Normalised log densities, summed over their elements in one SIMD pass without allocation. The variate and each
/// parameter may be one number or one for each element (see <see cref="Operand"/>).
/// </summary>
/// <remarks>
/// <para>
/// A variate outside the support gives minus infinity, and a NaN variate gives NaN. A parameter that is NaN or outside
/// its range, such as a negative scale, is refused by name, as are spans of different lengths. A parameter at a limit
/// where there is no density, such as a scale that has rounded to zero or infinity, gives minus infinity.
/// </para>
/// <para>
/// The spans whose names start with d receive the gradient by the argument of that name, and are overwritten. Each is
/// empty if it is not wanted, or else holds as many numbers as that argument. It must overlap neither an input nor
/// another gradient, and means nothing if the result is not finite.
/// </para>
/// </remarks>
public static partial class LogDensities
{
    /// <summary>Sums a density of your own, with up to two parameters that may differ between elements.</summary>
    public static double Sum<TDensity>(TDensity density, Operand x, Operand a = default, Operand b = default)
        where TDensity : struct, IElementwiseDensity => CheckedDensity.Value(new UserDensity<TDensity>(density), x, a, b);

    /// <summary>Sums a density of your own, and writes the gradients whose spans are not empty.</summary>
    public static double Sum<TDensity>(TDensity density, Operand x, Operand a, Operand b, Span<double> dx, Span<double> dA, Span<double> dB)
        where TDensity : struct, IDifferentiableDensity =>
        CheckedDensity.Gradient(new DifferentiableUserDensity<TDensity>(density), new(x, a, b), new(dx, dA, dB));
}
