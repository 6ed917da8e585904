using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>The Poisson, by its mean, which may be zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Poisson(Operand x, Operand mean) =>
        CheckedDensity.Value(default(PoissonDensity), x, mean);

    /// <summary>The Poisson, by its mean, which may be zero. Also writes the gradient.</summary>
    public static double Poisson(Operand x, Operand mean, Span<double> dMean) =>
        CheckedDensity.Gradient(default(PoissonDensity), new(x, mean), new([], dMean));
}

public sealed partial class Rng
{
    private const double LargestPoissonMean = 2e9;

    /// <summary>A Poisson draw, in bounded expected time. The mean is at most 2e9, so that the draw fits an <see cref="int"/>.</summary>
    public int Poisson(double mean)
    {
        if (!(mean >= 0 && mean <= LargestPoissonMean))
        {
            Require.Fail(nameof(mean), "between 0 and 2e9", mean);
        }

        return (int)PoissonCount(mean);
    }

    /// <summary>A Poisson draw of any mean, which is infinite if the mean is.</summary>
    internal double PoissonCount(double mean)
    {
        if (!(mean >= 0))
        {
            Require.Fail(nameof(mean), "zero or more", mean);
        }

        return mean < SmallestMeanForRejection ? SearchFromZero(Math.Exp(-mean), 1, mean, 0)
            : mean < SmallestNormalCount ? PoissonByRejection(mean)
            : mean * (1 + Normal() / Math.Sqrt(mean));
    }

    private static double LogPoissonMass(double k, double mean) => mean > SaddlePoint.PlainLimit && k > 0
        ? PoissonDensity.Careful(k, mean, 0, 0)
        : k * Math.Log(mean) - mean - Special.LogGamma(k + 1);

    /// <summary>A hat over the Poisson masses.</summary>
    internal static CountHat PoissonHat(double mean)
    {
        // The shift is often given as 0.43. With that, masses stick out of the hat by up to 0.6% at small means.
        double b = 0.931 + 2.53 * Math.Sqrt(mean);
        return new(-0.059 + 0.02483 * b, b, mean + 0.445, 1.1239 + 1.1328 / (b - 3.4), 0.9277 - 3.6224 / (b - 2));
    }

    private double PoissonByRejection(double mean)
    {
        CountHat hat = PoissonHat(mean);
        while (true)
        {
            double u = Uniform() - 0.5, v = Uniform(), k = hat.Count(u);
            if (k >= 0 && (hat.IsUnderSqueeze(u, v) || Math.Log(v * hat.Height(u)) <= LogPoissonMass(k, mean)))
            {
                return k;
            }
        }
    }
}

/// <summary>
/// mean^x exp(-mean) / x!.
/// Here a is mean.
/// </summary>
internal readonly struct PoissonDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("mean", Domain.Positive), Parameter.Unused, Parameter.Unused);

    public static int Arity => 1;

    public static Slots ScaleReads => Slots.A;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c) => x > 0 ? SaddlePoint.LogGammaKernel(x, a, Math.Log(a)) - Math.Log(x) : double.NaN;

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        prepared = Lanes.Log(a);
        return new() { Value = Terms.Within(a >= 0.0, -a), A = -1.0 };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new() { Value = Terms.Times(x, prepared) - Lanes.LogFactorial(x), A = Terms.Times(x, 1.0 / a) };
}
