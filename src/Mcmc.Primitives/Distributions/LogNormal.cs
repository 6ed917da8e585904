using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The log-normal, by the mean and standard deviation of log x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double LogNormal(Operand x, Operand logMean, Operand logSd) =>
        CheckedDensity.Value(default(LogNormalDensity), x, logMean, logSd);

    /// <summary>The log-normal, by the mean and standard deviation of log x. Also writes the gradients that are asked for.</summary>
    public static double LogNormal(
        Operand x, Operand logMean, Operand logSd,
        Span<double> dx = default, Span<double> dLogMean = default, Span<double> dLogSd = default) =>
        CheckedDensity.Gradient(default(LogNormalDensity), new(x, logMean, logSd), new(dx, dLogMean, dLogSd));
}

/// <summary>
/// The normal density of log x, divided by x.
/// Here a is logMean, b logSd.
/// </summary>
internal readonly struct LogNormalDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("logMean", Domain.Real), new("logSd", Domain.Positive), Parameter.Unused);

    public static int Arity => 2;

    public static Slots ScaleReads => Slots.B;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared) =>
        Terms.InverseScale(b, -Lanes.LogRootTwoPi, out prepared);

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient)
    {
        T log = Lanes.Log(x);
        T z = (log - a) * prepared;
        T da = z * prepared;
        return new() { Value = Terms.Within(x > 0.0, T.MultiplyAdd(-0.5 * z, z, -log)), X = (-1.0 - da) / x, A = da, B = da * z };
    }
}
