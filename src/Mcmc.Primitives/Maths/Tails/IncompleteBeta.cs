namespace Mcmc;

/// <summary>The log of the regularised incomplete beta function. MathNet's is not in logs, and fails for large shapes.</summary>
internal readonly struct IncompleteBeta(double a, double b, Fraction x)
{
    private readonly bool _isSmall = a < 1, _isLarge = Math.Min(a, b) >= Tail.LargeShape;

    /// <summary>log I(x; a, b). The slopes are by the logit of x, by a and by b.</summary>
    public static double Log(double a, double b, Fraction x, Partials slopes = default)
    {
        if (!(a > 0 && b > 0 && double.IsFinite(a + b) && x.Log <= 0 && x.LogRest <= 0))
        {
            return double.NaN;
        }

        if (double.IsNegativeInfinity(x.Log) || double.IsNegativeInfinity(x.LogRest))
        {
            return x.Log;
        }

        // The methods converge quickly below x = (a + 1) / (a + b + 2), and I(x; a, b) = 1 - I(1 - x; b, a).
        if (x.Shortfall(a, b) > x.Value - x.Rest)
        {
            return new IncompleteBeta(a, b, x).Evaluate(slopes, isMirrored: false);
        }

        return Tail.Complement(new IncompleteBeta(b, a, x.Complement).Evaluate(slopes, isMirrored: true), slopes);
    }

    /// <summary>The tail is the kernel times a modest factor. Far out, only slopes that keep the two apart have digits.</summary>
    private double Evaluate(Partials slopes, bool isMirrored)
    {
        (int byA, int byB) = isMirrored ? (2, 1) : (1, 2);
        double kernel = SaddlePoint.LogBetaKernel(a, b, x), rest = LogRest(a, b), narrowing = Math.Sqrt(1 + Math.Min(a, b));
        slopes[0] = (isMirrored ? -1 : 1) * Math.Exp(_isSmall ? kernel - rest : -rest);
        if (slopes.Wants(byA))
        {
            double ofKernel = _isSmall ? 0 : x.Log + Lanes.DigammaRise<Lanes64>(a, b).Value;
            slopes[byA] = ofKernel + Tail.Slope((Tail: this, B: b), (at, shape) => at.Tail.LogRest(shape, at.B), a, a / narrowing);
        }

        if (slopes.Wants(byB))
        {
            double ofKernel = _isSmall ? 0 : x.LogRest + Lanes.DigammaRise<Lanes64>(b, a).Value;
            slopes[byB] = ofKernel + Tail.Slope((Tail: this, A: a), (at, shape) => at.Tail.LogRest(at.A, shape), b, b / narrowing);
        }

        return _isSmall ? rest : kernel + rest;
    }

    /// <summary>The log of the tail over the kernel; for a small first shape, of the tail itself.</summary>
    private double LogRest(double first, double second) =>
        _isSmall ? LogOfSmallShape(first, second, x) : Math.Log(_isLarge ? Integral(first, second, x) : 1 / DiDonatoFraction(first, second, x));

    /// <summary>I = x^a / (a B(a, b)) (1 + a sum of (1 - b)_n x^n / (n! (a + n))). Each log is of the order of a, so 1 - I keeps its digits.</summary>
    private static double LogOfSmallShape(double a, double b, Fraction x)
    {
        double sum = 0, term = 1;
        for (int n = 1; Math.Abs(term) > 1e-17; n++)
        {
            term *= (n - b) * x.Value / n;
            sum += term / (a + n);
        }

        return a * x.Log + Tail.LogGammaRise(b, a) - Tail.LogGammaRise(1, a) + Special.Log1p(a * sum);
    }

    /// <summary>The fraction of DiDonato and Morris (1992), which needs no digits of 1 - x where a is huge.</summary>
    private static double DiDonatoFraction(double a, double b, Fraction x)
    {
        double lead = x.Shortfall(a, b) + 1;
        var fraction = new ContinuedFraction(a / (a + 1) * lead);
        for (double n = 1; ; n++)
        {
            double below = a + (2 * n - 1), shared = n * ((b - n) * x.Value) / below;
            double numerator = (a + (n - 1)) / below * ((a + b + (n - 1)) * x.Value) * shared;
            double denominator = n + shared + (a + n) / (below + 2) * (lead + n * (1 + x.Rest));
            if (!fraction.Add(numerator, denominator))
            {
                return fraction.Value;
            }
        }
    }

    /// <summary>Of the kernel at the logit of x less s, over the kernel at x. Its bend is written in the lesser of x and 1 - x.</summary>
    private static double Integral(double a, double b, Fraction x)
    {
        (double lesser, double direction) = x.Value < x.Rest ? (x.Value, -1) : (x.Rest, 1);
        double shortfall = x.Shortfall(a, b);
        double Bend(double step) => lesser * Tail.Expm1Excess(step) - SaddlePoint.ExcessOverLog1p(lesser * Special.Expm1(step));
        return Quadrature.OfFalling(s => -shortfall * s - (a + b) * Bend(direction * s), Tail.Reach);
    }
}
