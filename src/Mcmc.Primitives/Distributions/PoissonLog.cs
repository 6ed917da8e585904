using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The Poisson, by the log of its mean.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double PoissonLog(Operand x, Operand logMean) =>
        CheckedDensity.Value(default(PoissonLogDensity), x, logMean);

    /// <summary>The Poisson, by the log of its mean. Also writes the gradient.</summary>
    public static double PoissonLog(Operand x, Operand logMean, Span<double> dLogMean) =>
        CheckedDensity.Gradient(default(PoissonLogDensity), new(x, logMean), new([], dLogMean));
}

/// <summary>
/// The Poisson with mean exp(logMean).
/// Here a is logMean.
/// </summary>
internal readonly struct PoissonLogDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("logMean", Domain.Real), Parameter.Unused, Parameter.Unused);

    public static int Arity => 1;

    public static Slots ScaleReads => Slots.A;

    /// <summary>The log of <see cref="SaddlePoint.PlainLimit"/>.</summary>
    public static double PlainLimit => 13.8;

    public static double Careful(double x, double a, double b, double c) => PoissonDensity.Careful(x, Math.Exp(a), b, c);

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        prepared = Lanes.Exp(a);
        return new() { Value = -prepared, A = -prepared };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new() { Value = Terms.Times(x, a) - Lanes.LogFactorial(x), A = x };
}
