namespace Mcmc;

/// <summary>
/// Special functions of a number, or of each element of a span on the SIMD path. NaN gives NaN. A destination has the
/// length of x and may be the same span, but must not partly overlap it. The elementwise functions are accurate to
/// about 1e-15 of the result; digamma, which has a zero, to about 2e-15 of the result or of 1, whichever is larger.
/// </summary>
/// <remarks>The runtime's LogP1 and ExpM1 lose small arguments, and MathNet's functions are not vectorised.</remarks>
public static class Special
{
    /// <summary>e to the power x. Writes one result for each element.</summary>
    public static void Exp(ReadOnlySpan<double> x, Span<double> destination) => LaneMap.Apply<LaneFunctions.Exp>(x, destination);

    /// <summary>The natural logarithm. Writes one result for each element.</summary>
    public static void Log(ReadOnlySpan<double> x, Span<double> destination) => LaneMap.Apply<LaneFunctions.Log>(x, destination);

    /// <summary>log(1 + x), accurate near zero.</summary>
    public static double Log1p(double x) => Lanes.Log1p<Lanes64>(x).Value;

    /// <summary>log(1 + x), accurate near zero. Writes one result for each element.</summary>
    public static void Log1p(ReadOnlySpan<double> x, Span<double> destination) => LaneMap.Apply<LaneFunctions.Log1p>(x, destination);

    /// <summary>exp(x) - 1, accurate near zero.</summary>
    public static double Expm1(double x) => Lanes.Expm1<Lanes64>(x).Value;

    /// <summary>exp(x) - 1, accurate near zero. Writes one result for each element.</summary>
    public static void Expm1(ReadOnlySpan<double> x, Span<double> destination) => LaneMap.Apply<LaneFunctions.Expm1>(x, destination);

    /// <summary>log(1 + exp(x)), which neither overflows nor loses a small result.</summary>
    public static double Log1pExp(double x) => Lanes.Log1pExp<Lanes64>(x).Value;

    /// <summary>log(1 + exp(x)), which neither overflows nor loses a small result. Writes one result for each element.</summary>
    public static void Log1pExp(ReadOnlySpan<double> x, Span<double> destination) => LaneMap.Apply<LaneFunctions.Log1pExp>(x, destination);

    /// <summary>1 / (1 + exp(-x)), the inverse of the logit.</summary>
    public static double Sigmoid(double x) => Lanes.Sigmoid<Lanes64>(x).Value;

    /// <summary>1 / (1 + exp(-x)), the inverse of the logit. Writes one result for each element.</summary>
    public static void Sigmoid(ReadOnlySpan<double> x, Span<double> destination) => LaneMap.Apply<LaneFunctions.Sigmoid>(x, destination);

    /// <summary>The log of the gamma function: infinity at zero, and NaN below.</summary>
    public static double LogGamma(double x) => Lanes.LogGamma<Lanes64>(x).Value;

    /// <summary>The log of the gamma function: infinity at zero, and NaN below. Writes one result for each element.</summary>
    public static void LogGamma(ReadOnlySpan<double> x, Span<double> destination) => LaneMap.Apply<LaneFunctions.LogGamma>(x, destination);

    /// <summary>The derivative of the log of the gamma function: minus infinity at zero, and NaN below.</summary>
    public static double Digamma(double x) => Lanes.Digamma<Lanes64>(x).Value;

    /// <summary>The derivative of the log of the gamma function: minus infinity at zero, and NaN below. Writes one result for each element.</summary>
    public static void Digamma(ReadOnlySpan<double> x, Span<double> destination) => LaneMap.Apply<LaneFunctions.Digamma>(x, destination);

    /// <summary>The log of the standard normal distribution function, accurate in both tails.</summary>
    public static double NormalLogCdf(double x) => Lanes.NormalLogCdf<Lanes64>(x).Value;

    /// <summary>The log of the standard normal distribution function, accurate in both tails. Writes one result for each element.</summary>
    public static void NormalLogCdf(ReadOnlySpan<double> x, Span<double> destination) => LaneMap.Apply<LaneFunctions.NormalLogCdf>(x, destination);

    /// <summary>log(exp(x) + exp(y)), without overflow.</summary>
    public static double LogAddExp(double x, double y)
    {
        double larger = Math.Max(x, y);
        return double.IsFinite(larger) ? larger + Log1pExp(-Math.Abs(x - y)) : larger;
    }

    /// <summary>The log of the sum of exp(x), without overflow. An empty span gives minus infinity.</summary>
    public static double LogSumExp(ReadOnlySpan<double> x) => LogSumExpLoop.Run(x, []);

    /// <summary>
    /// The log of the sum of exp(x), and its gradient: the softmax of x, which turns log weights into probabilities.
    /// The gradient is NaN if the result is not finite.
    /// </summary>
    public static double LogSumExp(ReadOnlySpan<double> x, Span<double> dx)
    {
        Require.Length(dx.Length, x.Length, nameof(dx));
        LaneMap.RequireSameOrApart(x, dx, nameof(dx));
        return LogSumExpLoop.Run(x, dx);
    }
}
