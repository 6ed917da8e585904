using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Mcmc;

public static partial class LogDensities
{
    /// <summary>Successes in a number of trials, which share a probability that is beta with shapes a and b.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double BetaBinomial(Operand x, Operand trials, Operand a, Operand b) =>
        CheckedDensity.Value(default(BetaBinomialDensity), x, trials, a, b);

    /// <summary>Successes in a number of trials, which share a probability that is beta. Also writes the gradients that are asked for.</summary>
    public static double BetaBinomial(Operand x, Operand trials, Operand a, Operand b, Span<double> dA = default, Span<double> dB = default) =>
        CheckedDensity.Gradient(default(BetaBinomialDensity), new(x, trials, a, b), new([], [], dA, dB));
}

/// <summary>
/// Successes and failures as two negative binomial counts, given their sum.
/// Here a is trials, and b and c are the shapes.
/// </summary>
internal readonly struct BetaBinomialDensity : IDensity
{
    public static (Parameter A, Parameter B, Parameter C) Parameters =>
        (new("trials", Domain.Count), new("a", Domain.Positive), new("b", Domain.Positive));

    public static int Arity => 3;

    public static Slots ScaleReads => Slots.A | Slots.B | Slots.C;

    public static double PlainLimit => SaddlePoint.PlainLimit;

    public static double Careful(double x, double a, double b, double c)
    {
        var chance = Fraction.OfParts(b + c, a);
        double apart = NegativeBinomialDensity.LogMass(x, b, chance) + NegativeBinomialDensity.LogMass(a - x, c, chance);
        return apart - NegativeBinomialDensity.LogMass(a, b + c, chance);
    }

    [MethodImpl(AggressiveInlining)]
    static Sums<T> IDensity.ScaleTerm<T>(T a, T b, T c, out T prepared)
    {
        prepared = default;
        T valid = Lanes.IsCount(a) & Terms.IsPositive(b) & Terms.IsPositive(c), slope = -Lanes.DigammaRise(b + c, a);
        return new() { Value = Terms.Within(valid, -Terms.LogMultichoose(b + c, a)), B = slope, C = slope };
    }

    [MethodImpl(AggressiveInlining)]
    Sums<T> IDensity.Kernel<T>(T x, T a, T b, T c, T prepared, bool gradient) =>
        new()
        {
            Value = Terms.LogMultichoose(b, x) + Terms.LogMultichoose(c, a - x),
            B = gradient ? Lanes.DigammaRise(b, x) : default,
            C = gradient ? Lanes.DigammaRise(c, a - x) : default,
        };
}

/// <summary>The chance of at most so many successes, and its log.</summary>
internal readonly record struct BetaBinomialTail(double Successes, double Trials, double A, double B)
{
    private const int MostSummed = 2000;
    private const double FarthestLogit = 800;

    /// <summary>The slopes are by the two shapes.</summary>
    public double LogCdf(Partials slopes)
    {
        if (!(Successes >= 0 && Successes < Trials && A > 0 && B > 0 && double.IsFinite(A + B + Trials)))
        {
            return double.NaN;
        }

        double value = Direct();
        bool isMirrored = value > -Math.Log(2);
        BetaBinomialTail small = isMirrored ? new(Trials - Successes - 1, Trials, B, A) : this;
        (int byA, int byB) = isMirrored ? (1, 0) : (0, 1);
        double narrowing = Math.Sqrt(1 + Math.Min(Trials, Math.Min(A, B)));
        slopes[byA] = slopes.Wants(byA) ? Tail.Slope(small, (tail, a) => (tail with { A = a }).Direct(), small.A, small.A / narrowing) : 0;
        slopes[byB] = slopes.Wants(byB) ? Tail.Slope(small, (tail, b) => (tail with { B = b }).Direct(), small.B, small.B / narrowing) : 0;
        return isMirrored ? Tail.Complement(small.Direct(), slopes) : value;
    }

    private double Direct() => Successes < MostSummed ? BySum() : ByIntegral();

    private double BySum()
    {
        double logMass = DensityLoop.One(default(BetaBinomialDensity), Successes, Trials, A, B), total = logMass;
        for (double k = Successes; k > 0; k--)
        {
            logMass += Math.Log(k / (A + (k - 1))) + Math.Log((B + (Trials - k)) / (Trials - k + 1));
            total = Special.LogAddExp(total, logMass);
        }

        return total;
    }

    /// <summary>The chance that the shared probability is below an order statistic of uniforms. In the logit of that, the integrand is log-concave.</summary>
    private double ByIntegral()
    {
        (double a, double b, double below, double above) = (A, B, Successes + 1, Trials - Successes);
        double mode = Bisection.First(Falls, -FarthestLogit, FarthestLogit), peak = LogIntegrand(mode);
        return peak + Math.Log(Side(1) + Side(-1));

        double LogIntegrand(double logit) =>
            SaddlePoint.LogBetaKernel(below, above, Fraction.OfLogit(logit)) + IncompleteBeta.Log(a, b, Fraction.OfLogit(logit));

        // Far out, the rounding of two huge logs could put a point well above the peak.
        double Side(double direction) => Quadrature.OfFalling(s => Math.Min(LogIntegrand(mode + direction * s) - peak, 1), FarthestLogit);

        bool Falls(double logit)
        {
            var slopeOfCdf = new Partials(stackalloc double[1], wanted: 1);
            IncompleteBeta.Log(a, b, Fraction.OfLogit(logit), slopeOfCdf);
            return Fraction.OfLogit(logit).Shortfall(below, above) + slopeOfCdf[0] <= 0;
        }
    }
}
