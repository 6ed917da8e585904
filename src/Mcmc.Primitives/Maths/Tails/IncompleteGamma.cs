namespace Mcmc;

/// <summary>The logs of the regularised incomplete gamma functions, P and Q. MathNet's are not in logs, and are 0 below about 1e-15.</summary>
internal readonly struct IncompleteGamma
{
    private readonly double _x, _logX;
    private readonly bool _isUpper;
    private readonly Method _method;

    private IncompleteGamma(double a, double x, double logX)
    {
        (_x, _logX, _isUpper) = (x, logX, x >= a + 1);
        _method = a >= Tail.LargeShape ? Method.Integral : _isUpper ? Method.Fraction : a < 1 ? Method.SmallShape : Method.Series;
    }

    private enum Method
    {
        SmallShape,
        Series,
        Fraction,
        Integral,
    }

    /// <summary>log P(a, x) or log Q(a, x). The slopes are by log x and by a.</summary>
    public static double Log(bool upper, double a, double x, double logX, Partials slopes = default)
    {
        if (!(a > 0 && double.IsFinite(a) && x >= 0))
        {
            return double.NaN;
        }

        if (double.IsPositiveInfinity(x) || double.IsNegativeInfinity(logX))
        {
            return upper == x > 0 ? double.NegativeInfinity : 0;
        }

        var tail = new IncompleteGamma(a, x, logX);
        double value = tail.Evaluate(a, slopes);
        return upper == tail._isUpper ? value : Tail.Complement(value, slopes);
    }

    /// <summary>The tail is the kernel times a modest factor. Far out, only slopes that keep the two apart have digits.</summary>
    private double Evaluate(double a, Partials slopes)
    {
        bool isWhole = _method == Method.SmallShape;
        double kernel = SaddlePoint.LogGammaKernel(a, _x, _logX), rest = LogRest(a);
        slopes[0] = (_isUpper ? -1 : 1) * Math.Exp(isWhole ? kernel - rest : -rest);
        if (slopes.Wants(1))
        {
            double ofKernel = isWhole ? 0 : _logX - Special.Digamma(a);
            slopes[1] = ofKernel + Tail.Slope(this, (tail, shape) => tail.LogRest(shape), a, a / Math.Sqrt(1 + a));
        }

        return isWhole ? rest : kernel + rest;
    }

    /// <summary>The log of the tail over the kernel; for a small shape, of the tail itself.</summary>
    private double LogRest(double a) => _method switch
    {
        Method.SmallShape => LogLowerOfSmallShape(a),
        Method.Series => Math.Log(Series(a)),
        Method.Fraction => -Math.Log(LegendreFraction(a)),
        _ => Math.Log(Integral(a, _x, _isUpper ? 1 : -1)),
    };

    /// <summary>P = x^a / Gamma(1 + a) (1 + a sum of (-x)^n / (n! (a + n))). Each log is of the order of a, so Q keeps its digits.</summary>
    private double LogLowerOfSmallShape(double a)
    {
        double sum = 0, term = 1;
        for (int n = 1; Math.Abs(term) > 1e-17; n++)
        {
            term *= -_x / n;
            sum += term / (a + n);
        }

        return a * _logX - Tail.LogGammaRise(1, a) + Special.Log1p(a * sum);
    }

    private double Series(double a)
    {
        double sum = 1, term = 1;
        for (int n = 1; term > 1e-17 * sum; n++)
        {
            sum += term *= _x / (a + n);
        }

        return sum / a;
    }

    private double LegendreFraction(double a)
    {
        var fraction = new ContinuedFraction(_x - a + 1);
        double n = 1;
        while (fraction.Add(n * (a - n), _x - a + 1 + 2 * n))
        {
            n++;
        }

        return fraction.Value;
    }

    /// <summary>Of the kernel at x exp(direction s), over the kernel at x.</summary>
    private static double Integral(double a, double x, double direction) =>
        Quadrature.OfFalling(s => (a - x) * direction * s - x * Tail.Expm1Excess(direction * s), Tail.Reach);
}
