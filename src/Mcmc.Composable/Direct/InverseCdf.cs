namespace Mcmc;

/// <summary>Monte Carlo from independent draws, with no Markov chain.</summary>
public static partial class Direct
{
    /// <summary>Independent draws by inversion: <paramref name="quantile"/> at uniforms strictly between 0 and 1.</summary>
    /// <exception cref="ArgumentException">The function gives NaN.</exception>
    public static Vec<double> InverseCdf(Func<double, double> quantile, int count, Rng rng)
    {
        ArgumentNullException.ThrowIfNull(quantile);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(rng);
        return Vec.Init(count, _ =>
        {
            double u = rng.Uniform(), x = quantile(u);
            return double.IsNaN(x) ? throw new ArgumentException(Text.Invariant($"quantile gives NaN at {u}."), nameof(quantile)) : x;
        });
    }

    /// <summary>
    /// The inverse of a distribution function, found numerically: for u, the least x at which <paramref name="cdf"/> reaches u,
    /// to the last digit. Jumps and flat stretches are allowed. A call takes about 60 evaluations.
    /// </summary>
    /// <param name="cdf">A function that rises from 0 to 1. It is evaluated only within the bounds.</param>
    /// <param name="lower">The lower end of the support.</param>
    /// <param name="upper">The upper end of the support.</param>
    public static Func<double, double> Quantile(Func<double, double> cdf, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        ArgumentNullException.ThrowIfNull(cdf);
        return lower < upper
            ? new Inversion(cdf, Math.Max(lower, double.MinValue), Math.Min(upper, double.MaxValue)).At
            : throw new ArgumentOutOfRangeException(nameof(upper), Text.Invariant($"upper must be above lower ({lower}), but is {upper}."));
    }

    // Bisection, because faster root finders assume continuity and stop at a tolerance that would have to suit every scale.
    private sealed class Inversion(Func<double, double> cdf, double lower, double upper)
    {
        private const double Rounding = 1e-9;

        public double At(double probability)
        {
            Require.Probability(probability);

            // The bracket grows outwards, as a formula may well overflow at the ends of the line.
            double below = Math.Clamp(0, lower, upper), above = below;
            for (double step = 1; Cdf(below) >= probability; step *= 2)
            {
                if (below == lower)
                {
                    return lower > double.MinValue || probability <= Rounding ? lower : throw Fault("fall to 0", lower, nameof(cdf));
                }

                (above, below) = (below, Math.Max(below - step, lower));
            }

            for (double step = 1; Cdf(above) < probability; step *= 2)
            {
                if (above == upper)
                {
                    return Cdf(upper) >= 1 - Rounding ? upper : throw Fault("rise to 1", upper, nameof(cdf));
                }

                (below, above) = (above, Math.Min(above + step, upper));
            }

            long low = Rank(below), high = Rank(above);
            while (high - low > 1)
            {
                long middle = low + (high - low) / 2;
                (low, high) = Cdf(AtRank(middle)) >= probability ? (low, middle) : (middle, high);
            }

            return AtRank(high);
        }

        /// <summary>A number's place among all doubles. Halving ranks ends in 63 steps at any scale.</summary>
        private static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

        private static double AtRank(long rank) => Math.Sign(rank) * BitConverter.Int64BitsToDouble(Math.Abs(rank));

        private double Cdf(double x)
        {
            double value = cdf(x);
            return value is >= -Rounding and <= 1 + Rounding ? value : throw Fault("be between 0 and 1", x, nameof(cdf));
        }

        private ArgumentException Fault(string requirement, double x, string name)
        {
            double value = cdf(x);
            return new(Text.Invariant($"{name} must {requirement}, but is {value} at {x}."), name);
        }
    }
}
