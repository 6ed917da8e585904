namespace Mcmc;

public sealed partial class Rng
{
    /// <summary>An angle from -pi to pi. As sin(t / 2) is at least t / pi there, a normal is a hat, and 63% or more are accepted.</summary>
    internal double VonMises(double location, double concentration)
    {
        Require.NonNegative(concentration);
        while (true)
        {
            double angle = concentration == 0 ? Uniform(-Math.PI, Math.PI) : TruncatedNormal(0, Math.PI / 2 / Math.Sqrt(concentration), -Math.PI, Math.PI);
            double sine = Math.Sin(angle / 2), line = angle / Math.PI;
            if (Exponential() >= 2 * concentration * (sine * sine - line * line))
            {
                return VonMisesArcs.Wrap(Require.Finite(VonMisesArcs.Wrap(location), nameof(location)) + angle);
            }
        }
    }
}

/// <summary>Integrals of exp(-2 concentration sin(t / 2)^2), which is the von Mises density at the angle t from its mode, but for a constant.</summary>
internal static class VonMisesArcs
{
    // From here on, the asymptotic series of the Bessel function reaches full precision.
    private const double Asymptotic = 25;

    public static double Wrap(double angle) => Math.Abs(angle) <= Math.PI ? angle : Math.Atan2(Math.Sin(angle), Math.Cos(angle));

    /// <summary>Over the whole circle: log(2 pi I0(k) exp(-k)), with its slope. MathNet's I0 overflows.</summary>
    public static double LogCircle(double k, Partials slopes)
    {
        if (!(k >= 0))
        {
            return double.NaN;
        }

        bool isLarge = k >= Asymptotic;
        double term = 1, sum = 1, weighted = 0;
        for (double n = 1; term > 1e-17 * sum; n++)
        {
            term *= isLarge ? (2 * n - 1) * (2 * n - 1) / (8 * n * k) : k * k / (4 * n * n);
            (sum, weighted) = (sum + term, weighted + n * term);
        }

        slopes[0] = isLarge ? -(0.5 + weighted / sum) / k : (k == 0 ? 0 : 2 * weighted / (k * sum)) - 1;
        return Math.Log(sum) + (isLarge ? Lanes.LogRootTwoPi - Math.Log(k) / 2 : 2 * Lanes.LogRootTwoPi - k);
    }

    /// <summary>The log probability from -pi to x. The slopes are by x, the location and the concentration.</summary>
    public static double LogCdf(double x, double location, double concentration, Partials slopes)
    {
        if (!(Math.Abs(x) < Math.PI && double.IsFinite(location + concentration) && concentration >= 0))
        {
            return double.NaN;
        }

        double value = Direct(x, Wrap(location), concentration, slopes);
        if (value < -Math.Log(2))
        {
            return value;
        }

        double mirrored = Direct(-x, -Wrap(location), concentration, slopes);
        (slopes[0], slopes[1]) = (-slopes[0], -slopes[1]);
        return Tail.Complement(mirrored, slopes);
    }

    private static double Direct(double x, double location, double k, Partials slopes)
    {
        (double From, double To, double Length) arc = (-Math.PI - location, x - location, x + Math.PI);
        (double peak, double logRest) = LogArc(arc, k);
        slopes[0] = Math.Exp(Level(arc.To, k) - peak - logRest);
        slopes[1] = Math.Exp(Level(arc.From, k) - peak - logRest) - Math.Exp(Level(arc.To, k) - peak - logRest);
        slopes[2] = slopes.Wants(2) ? Tail.Slope(arc, LogShare, k, 1 + k) : 0;
        return peak + logRest - LogCircle(k, default);
    }

    private static double LogShare((double From, double To, double Length) arc, double k)
    {
        // A difference about 0 asks for a negative concentration, which turns the circle by half and raises it by 2 |k|.
        (double peak, double logRest) = LogArc(arc, k);
        return peak + logRest - LogCircle(Math.Abs(k), default) + 2 * Math.Min(k, 0);
    }

    /// <summary>The highest log on an arc, and what its integral adds to that. It is cut at multiples of pi, into pieces that only fall.</summary>
    private static (double Peak, double LogRest) LogArc((double From, double To, double Length) arc, double k)
    {
        List<(double Level, double Integral)> pieces = [];
        for (double from = arc.From; from < arc.To || pieces.Count == 0;)
        {
            double halfTurns = Math.Floor(from / Math.PI), to = Math.Min(arc.To, (halfTurns + 1) * Math.PI);
            (double top, double direction) = double.IsEvenInteger(halfTurns) ? (from, 1) : (to, -1);
            double length = from == arc.From && to == arc.To ? arc.Length : to - from;
            double LogRatio(double s) => -2 * k * Math.Sin(direction * s / 2) * Math.Sin(top + direction * s / 2);
            pieces.Add((Level(top, k), Quadrature.OfFalling(LogRatio, length)));
            from = to;
        }

        double peak = pieces.Max(piece => piece.Level);
        return (peak, Math.Log(pieces.Sum(piece => Math.Exp(piece.Level - peak) * piece.Integral)));
    }

    private static double Level(double angle, double k) => -2 * k * Math.Sin(angle / 2) * Math.Sin(angle / 2);
}
