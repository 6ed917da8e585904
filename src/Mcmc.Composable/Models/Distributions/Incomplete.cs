using MathNet.Numerics;

namespace Mcmc;

/// <summary>
/// Logs of the regularised incomplete gamma and beta functions. The derivative by x is exact. Those by the shapes have no closed form
/// and are central differences, whose error can cost a gradient kernel some acceptance but cannot bias it.
/// </summary>
internal static class Incomplete
{
    private const double RelativeStep = 1e-5;

    private static readonly Mapped LowerGamma = Make(
        (x, a, _) => x >= 0 && a > 0 ? double.IsFinite(x) ? SpecialFunctions.GammaLowerRegularized(a, x) : 1 : double.NaN, y => GammaSlope(y));

    private static readonly Mapped UpperGamma = Make(
        (x, a, _) => x >= 0 && a > 0 ? double.IsFinite(x) ? SpecialFunctions.GammaUpperRegularized(a, x) : 0 : double.NaN, y => -GammaSlope(y));

    private static readonly Mapped Beta = Make(
        (x, a, b) => x is >= 0 and <= 1 && a > 0 && b > 0 ? SpecialFunctions.BetaRegularized(a, b, x) : double.NaN,
        y => Expr.Exp(DensityTerm.LogDensity<BetaDensity>(y.Args[0], y.Args[1..]) - y));

    public static Expr LogLowerGamma(Expr x, Expr shape) => LowerGamma.Of(x, shape);

    public static Expr LogUpperGamma(Expr x, Expr shape) => UpperGamma.Of(x, shape);

    public static Expr LogBeta(Expr x, Expr a, Expr b) => Beta.Of(x, a, b);

    /// <summary>(1 + t / sqrt(t^2 + degrees)) / 2 is beta with both shapes half the degrees. Unlike the usual form, this is smooth at 0.</summary>
    public static Expr LogStudentT(Expr t, Expr degrees)
    {
        Expr root = Expr.Sqrt(t * t + degrees);
        return LogBeta(0.5 * Expr.Where(t < 0, degrees / (root * (root - t)), 1 + t / root), 0.5 * degrees, 0.5 * degrees);
    }

    private static Expr GammaSlope(Expr y) => Expr.Exp(DensityTerm.LogDensity<GammaDensity>(y.Args[0], [y.Args[1], 1]) - y);

    private static Mapped Make(Func<double, double, double, double> probability, Func<Expr, Expr> slope) =>
        new((x, a, b) => Math.Log(probability(x, a, b)), (y, argument) => argument == 0 ? slope(y) : Difference(y, argument));

    private static Expr Difference(Expr y, int argument)
    {
        Expr At(double factor) => ((Mapped)y.Operation!).Of([.. y.Args.Select((arg, i) => i == argument ? factor * arg : arg)]);
        return (At(1 + RelativeStep) - At(1 - RelativeStep)) / (2 * RelativeStep * y.Args[argument]);
    }
}
