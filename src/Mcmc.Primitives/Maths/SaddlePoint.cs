namespace Mcmc;

/// <summary>
/// The gamma and beta densities about their modes, as in Loader (2000), "Fast and accurate computation of binomial probabilities".
/// The plain formulas subtract terms of the size of the shapes, and at 1e15 have no digit left.
/// </summary>
internal static class SaddlePoint
{
    /// <summary>Up to this shape or count, the plain formulas lose at most about 1e-9.</summary>
    public const double PlainLimit = 1e6;

    /// <summary>log(x^a exp(-x) / Gamma(a)): the density of the log of a gamma variate. Its log is given too, as x may have underflowed.</summary>
    public static double LogGammaKernel(double a, double x, double logX) =>
        double.IsPositiveInfinity(x) ? double.NegativeInfinity
        : a < Lanes.Asymptotic ? a * logX - x - Special.LogGamma(a)
        : LogPeak(a) - Deviance(a, x - a, logX - Math.Log(a));

    /// <summary>log(x^a (1 - x)^b / B(a, b)): the density of the logit of a beta variate.</summary>
    public static double LogBetaKernel(double a, double b, Fraction x)
    {
        if (Math.Min(a, b) < Lanes.Asymptotic)
        {
            return a * x.Log + b * x.LogRest - Lanes.LogBeta<Lanes64>(a, b).Value;
        }

        double shortfall = x.Shortfall(a, b);
        double deviance = Deviance(a, -shortfall, x.Log + Special.Log1p(b / a)) + Deviance(b, shortfall, x.LogRest + Special.Log1p(a / b));
        return LogPeak(a) + LogPeak(b) - LogPeak(a + b) - deviance;
    }

    /// <summary>x - log(1 + x), accurate near zero.</summary>
    public static double ExcessOverLog1p(double x)
    {
        if (Math.Abs(x) > 0.1)
        {
            return x - Special.Log1p(x);
        }

        // log(1 + x) = 2 atanh(s), and x - 2 s = x s.
        double s = x / (2 + x), series = 0;
        for (int k = 15; k >= 3; k -= 2)
        {
            series = s * s * (1.0 / k + series);
        }

        return s * (x - 2 * series);
    }

    /// <summary>The kernel of a gamma at x = a.</summary>
    private static double LogPeak(double a) => 0.5 * Math.Log(a) - Lanes.LogRootTwoPi - Lanes.StirlingRemainder<Lanes64>(a).Value;

    /// <summary>x - a - a log(x / a), from that excess and that log.</summary>
    private static double Deviance(double a, double excess, double logRatio) =>
        Math.Abs(excess) < 0.5 * a ? a * ExcessOverLog1p(excess / a) : excess - a * logRatio;
}
