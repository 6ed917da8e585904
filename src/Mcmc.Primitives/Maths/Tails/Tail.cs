namespace Mcmc;

/// <summary>What the log tails share. Each computes the tail that keeps its digits, and takes the other as its complement.</summary>
internal static class Tail
{
    /// <summary>From this shape on, series and fractions need hundreds of terms near the mode, and quadrature takes over.</summary>
    public const double LargeShape = 1e4;

    /// <summary>In logs or logits, every tail of such a shape is negligible this far from where it begins.</summary>
    public const double Reach = 2;

    private const double RelativeStep = 1e-4;

    /// <summary>log(1 - exp(x)).</summary>
    public static double LogComplement(double x) => x > -Math.Log(2) ? Math.Log(-Special.Expm1(Math.Min(x, 0))) : Special.Log1p(-Math.Exp(x));

    /// <summary>The other tail, with the slopes turned into its own.</summary>
    public static double Complement(double logTail, Partials slopes)
    {
        slopes.Scale(-1 / Special.Expm1(-logTail));
        return LogComplement(logTail);
    }

    /// <summary>
    /// The slope by a shape, which has no closed form, as a central difference. The function changes on the given scale.
    /// The error, about 1e-8, can cost a gradient kernel some acceptance but cannot bias it.
    /// </summary>
    public static double Slope<TState>(TState state, Func<TState, double, double> function, double at, double scale)
    {
        double above = at + RelativeStep * scale, below = at - RelativeStep * scale;
        return (function(state, above) - function(state, below)) / (above - below);
    }

    /// <summary>log Gamma(x + step) - log Gamma(x), to a relative error however small the step.</summary>
    public static double LogGammaRise(double x, double step)
    {
        double passed = 0;
        for (; x < Lanes.Asymptotic; x++)
        {
            passed += Special.Log1p(step / x);
        }

        return (step < 1e-4 ? step * Special.Digamma(x + step / 2) : Lanes.LogRisingFactorial<Lanes64>(x, step).Value) - passed;
    }

    /// <summary>exp(x) - 1 - x, accurate near zero.</summary>
    public static double Expm1Excess(double x) => SaddlePoint.ExcessOverLog1p(Special.Expm1(x));
}
