using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class Lanes
{
    private const double InverseRootTwoPi = 0.3989422804014327;

    // (a + 5) exp(a^2 / 2) Phi(-a) in powers of (a - 5) / (a + 5), which maps every a from zero on to [-1, 1].
    private static ReadOnlySpan<double> ScaledNormalTail =>
    [
        0.769193049750063, -0.6653825028900568, 0.49530561596997624, -0.3135331566712872,
        0.165020366170399, -0.06911863870689271, 0.020795066799429305, -0.0029933767615333666,
        -0.0007978693910589953, 0.0005448989888059025, -5.937579705100071e-05, -4.976242894253767e-05,
        1.6681605367626834e-05, 3.97968779625356e-06, -2.770665289718086e-06, -3.342510524929374e-07,
        4.36305279754606e-07, 3.961291147506015e-08, -7.037494441348362e-08, -7.963852408411641e-09,
        1.1236740394470787e-08, 1.914301602439945e-09, -1.5327446792134331e-09, -3.668771848230918e-10,
        1.2454987689223563e-10, 3.739586020518108e-11,
    ];

    /// <summary>The log of the standard normal distribution function, accurate in both tails.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T NormalLogCdf<T>(T x)
        where T : struct, ILanes<T> => NormalLogCdf(x, out _);

    /// <summary>The log of the standard normal distribution function, and its derivative.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static T NormalLogCdf<T>(T x, out T derivative)
        where T : struct, ILanes<T>
    {
        T inverse = 1.0 / (T.Abs(x) + 5.0);
        T scaledTail = inverse * Polynomial(T.MultiplyAdd(inverse, -10.0, 1.0), ScaledNormalTail);
        T negative = x < 0.0;
        T result = derivative = default;
        if (!T.All(negative))
        {
            // exp would magnify the rounding of x^2, so that is put back to first order. The head's square is exact.
            T near = Clamp(x, 0, 40);
            T square = near * near;
            T head = near & BitConverter.Int64BitsToDouble(-1L << 27);
            T lost = head * head - square + (near - head) * (near + head);
            T bell = Exp(-0.5 * square) * T.MultiplyAdd(lost, -0.5, 1.0);
            T tail = bell * scaledTail;
            result = Log1p(-tail);
            derivative = InverseRootTwoPi * bell / (1.0 - tail);
        }

        if (T.Any(negative))
        {
            result = T.Where(negative, T.MultiplyAdd(-0.5 * x, x, Log(scaledTail)), result);
            derivative = T.Where(negative, InverseRootTwoPi / scaledTail, derivative);
        }

        return result;
    }
}
