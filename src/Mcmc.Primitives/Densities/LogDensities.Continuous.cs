using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The normal, by mean and standard deviation.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Normal(Operand x, Operand mean, Operand sd) =>
        x.IsSpan && !sd.IsSpan && NormalSquares.TrySum(x.Span, mean, sd.Value, out double sum)
            ? sum
            : CheckedDensity.Value(default(NormalDensity), x, mean, sd);

    /// <summary>The normal, by mean and standard deviation. Also writes the gradients that are asked for.</summary>
    public static double Normal(
        Operand x, Operand mean, Operand sd,
        Span<double> dx = default, Span<double> dMean = default, Span<double> dSd = default) =>
        CheckedDensity.Gradient(default(NormalDensity), new(x, mean, sd), new(dx, dMean, dSd));

    /// <summary>The log-normal, by the mean and standard deviation of log x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double LogNormal(Operand x, Operand logMean, Operand logSd) =>
        CheckedDensity.Value(default(LogNormalDensity), x, logMean, logSd);

    /// <summary>The log-normal, by the mean and standard deviation of log x. Also writes the gradients that are asked for.</summary>
    public static double LogNormal(
        Operand x, Operand logMean, Operand logSd,
        Span<double> dx = default, Span<double> dLogMean = default, Span<double> dLogSd = default) =>
        CheckedDensity.Gradient(default(LogNormalDensity), new(x, logMean, logSd), new(dx, dLogMean, dLogSd));

    /// <summary>Student's t, by degrees of freedom, location and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double StudentT(Operand x, Operand degrees, Operand location, Operand scale) =>
        CheckedDensity.Value(default(StudentTDensity), x, degrees, location, scale);

    /// <summary>Student's t, by degrees of freedom, location and scale. Also writes the gradients that are asked for.</summary>
    public static double StudentT(
        Operand x, Operand degrees, Operand location, Operand scale,
        Span<double> dx = default, Span<double> dDegrees = default, Span<double> dLocation = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(StudentTDensity), new(x, degrees, location, scale), new(dx, dDegrees, dLocation, dScale));

    /// <summary>The Cauchy, by location and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Cauchy(Operand x, Operand location, Operand scale) =>
        CheckedDensity.Value(default(CauchyDensity), x, location, scale);

    /// <summary>The Cauchy, by location and scale. Also writes the gradients that are asked for.</summary>
    public static double Cauchy(
        Operand x, Operand location, Operand scale,
        Span<double> dx = default, Span<double> dLocation = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(CauchyDensity), new(x, location, scale), new(dx, dLocation, dScale));

    /// <summary>The Laplace (double exponential), by location and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Laplace(Operand x, Operand location, Operand scale) =>
        CheckedDensity.Value(default(LaplaceDensity), x, location, scale);

    /// <summary>The Laplace (double exponential), by location and scale. Also writes the gradients that are asked for.</summary>
    public static double Laplace(
        Operand x, Operand location, Operand scale,
        Span<double> dx = default, Span<double> dLocation = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(LaplaceDensity), new(x, location, scale), new(dx, dLocation, dScale));

    /// <summary>The logistic distribution, by location and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Logistic(Operand x, Operand location, Operand scale) =>
        CheckedDensity.Value(default(LogisticDensity), x, location, scale);

    /// <summary>The logistic distribution, by location and scale. Also writes the gradients that are asked for.</summary>
    public static double Logistic(
        Operand x, Operand location, Operand scale,
        Span<double> dx = default, Span<double> dLocation = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(LogisticDensity), new(x, location, scale), new(dx, dLocation, dScale));

    /// <summary>The uniform from lower to upper, both included.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Uniform(Operand x, Operand lower, Operand upper) =>
        CheckedDensity.Value(default(UniformDensity), x, lower, upper);

    /// <summary>The uniform from lower to upper, both included. Also writes the gradients that are asked for.</summary>
    public static double Uniform(
        Operand x, Operand lower, Operand upper,
        Span<double> dx = default, Span<double> dLower = default, Span<double> dUpper = default) =>
        CheckedDensity.Gradient(default(UniformDensity), new(x, lower, upper), new(dx, dLower, dUpper));

    /// <summary>The exponential, by rate.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Exponential(Operand x, Operand rate) =>
        CheckedDensity.Value(default(ExponentialDensity), x, rate);

    /// <summary>The exponential, by rate. Also writes the gradients that are asked for.</summary>
    public static double Exponential(Operand x, Operand rate, Span<double> dx = default, Span<double> dRate = default) =>
        CheckedDensity.Gradient(default(ExponentialDensity), new(x, rate), new(dx, dRate));

    /// <summary>The gamma, by shape and rate.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Gamma(Operand x, Operand shape, Operand rate) =>
        CheckedDensity.Value(default(GammaDensity), x, shape, rate);

    /// <summary>The gamma, by shape and rate. Also writes the gradients that are asked for.</summary>
    public static double Gamma(
        Operand x, Operand shape, Operand rate,
        Span<double> dx = default, Span<double> dShape = default, Span<double> dRate = default) =>
        CheckedDensity.Gradient(default(GammaDensity), new(x, shape, rate), new(dx, dShape, dRate));

    /// <summary>The inverse gamma, by shape and scale: 1 / x is gamma with that scale as its rate.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double InverseGamma(Operand x, Operand shape, Operand scale) =>
        CheckedDensity.Value(default(InverseGammaDensity), x, shape, scale);

    /// <summary>The inverse gamma, by shape and scale: 1 / x is gamma with that scale as its rate. Also writes the gradients that are asked for.</summary>
    public static double InverseGamma(
        Operand x, Operand shape, Operand scale,
        Span<double> dx = default, Span<double> dShape = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(InverseGammaDensity), new(x, shape, scale), new(dx, dShape, dScale));

    /// <summary>The beta, whose mean is a / (a + b).</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Beta(Operand x, Operand a, Operand b) =>
        CheckedDensity.Value(default(BetaDensity), x, a, b);

    /// <summary>The beta, whose mean is a / (a + b). Also writes the gradients that are asked for.</summary>
    public static double Beta(
        Operand x, Operand a, Operand b,
        Span<double> dx = default, Span<double> dA = default, Span<double> dB = default) =>
        CheckedDensity.Gradient(default(BetaDensity), new(x, a, b), new(dx, dA, dB));

    /// <summary>The Weibull, by shape and scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Weibull(Operand x, Operand shape, Operand scale) =>
        CheckedDensity.Value(default(WeibullDensity), x, shape, scale);

    /// <summary>The Weibull, by shape and scale. Also writes the gradients that are asked for.</summary>
    public static double Weibull(
        Operand x, Operand shape, Operand scale,
        Span<double> dx = default, Span<double> dShape = default, Span<double> dScale = default) =>
        CheckedDensity.Gradient(default(WeibullDensity), new(x, shape, scale), new(dx, dShape, dScale));
}
