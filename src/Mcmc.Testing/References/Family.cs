namespace Mcmc.Testing;

/// <summary>A shape of target at unit scale: its log density with gradient, and an exact draw.</summary>
internal abstract class Family(FormattableString settings)
{
    public static Family Of(TargetShape shape, double severity, int dimension)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(dimension);
        return shape switch
        {
            TargetShape.Gaussian => new Gaussian(severity, dimension == 1 ? 0 : 0.95 * Math.Sqrt(severity)),
            TargetShape.Skewed => new Gamma(4.5 - 3 * severity),
            TargetShape.Bounded => new Beta(2.5 - severity, 2.5 + 3 * severity),
            TargetShape.HeavyTailed => new StudentT(5 - 4 * severity),
            TargetShape.Multimodal => new TwoModes(2 + 3 * severity),
            TargetShape.Funnel when dimension > 1 => new Funnel(0.5 + 2 * severity),
            TargetShape.Funnel => throw new ArgumentException("A funnel needs two dimensions or more.", nameof(shape)),
            _ => throw new ArgumentOutOfRangeException(nameof(shape), shape, "shape must be a member of TargetShape."),
        };
    }

    public abstract double LogDensity(ReadOnlySpan<double> x, Span<double> gradient);

    public abstract void Draw(Rng rng, Span<double> x);

    /// <summary>The family whose density is this one's to a power, times a change of scale; null if there is none.</summary>
    public virtual (Family Family, double Stretch, double Centre)? ToThePower(double power) => null;

    public double[] DrawTempered(double power, int dimension, Rng rng)
    {
        (Family family, double stretch, double centre) = ToThePower(power)!.Value;
        double[] x = new double[dimension];
        family.Draw(rng, x);
        Line(x, centre * (1 - stretch), stretch, x);
        return x;
    }

    public override string ToString() => Text.Invariant(settings);

    private static double SumOfSquares(ReadOnlySpan<double> x, double centre = 0)
    {
        double sum = 0;
        foreach (double value in x)
        {
            sum += (value - centre) * (value - centre);
        }

        return sum;
    }

    private static void FillNormal(Rng rng, double mean, double sd, Span<double> x)
    {
        foreach (ref double value in x)
        {
            value = mean + sd * rng.Normal();
        }
    }

    private static void Line(ReadOnlySpan<double> x, double intercept, double slope, Span<double> destination)
    {
        for (int i = 0; i < x.Length; i++)
        {
            destination[i] = intercept + slope * x[i];
        }
    }

    /// <summary>An autoregression, so that elements k apart have the correlation to the power k.</summary>
    private sealed class Gaussian(double mean, double correlation) : Family(Settings(mean, correlation))
    {
        private readonly double _sd = Math.Sqrt(1 - correlation * correlation);

        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double sum = (x[0] - mean) * (x[0] - mean);
            gradient[0] = mean - x[0];
            for (int i = 1; i < x.Length; i++)
            {
                double residual = (x[i] - mean - correlation * (x[i - 1] - mean)) / _sd;
                sum += residual * residual;
                gradient[i] = -residual / _sd;
                gradient[i - 1] -= correlation * gradient[i];
            }

            return -sum / 2;
        }

        public override void Draw(Rng rng, Span<double> x)
        {
            for (int i = 0; i < x.Length; i++)
            {
                x[i] = mean + (i == 0 ? rng.Normal() : correlation * (x[i - 1] - mean) + _sd * rng.Normal());
            }
        }

        public override (Family, double, double)? ToThePower(double power) => (this, 1 / Math.Sqrt(power), mean);

        private static FormattableString Settings(double mean, double correlation) =>
            correlation == 0 ? (FormattableString)$"mean {mean:G3}" : $"mean {mean:G3}, correlation {correlation:G2}";
    }

    private abstract class Independent(FormattableString settings, double upper) : Family(settings)
    {
        public sealed override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double sum = 0;
            for (int i = 0; i < x.Length; i++)
            {
                (double term, gradient[i]) = x[i] > 0 && x[i] < upper ? Term(x[i]) : (double.NegativeInfinity, 0);
                sum += term;
            }

            return sum;
        }

        public sealed override void Draw(Rng rng, Span<double> x)
        {
            foreach (ref double value in x)
            {
                value = DrawOne(rng);
            }
        }

        protected abstract (double LogDensity, double Slope) Term(double x);

        protected abstract double DrawOne(Rng rng);
    }

    private sealed class Gamma(double shape) : Independent($"shape {shape:G3}, rate 1.5", double.PositiveInfinity)
    {
        private const double Rate = 1.5;

        protected override (double, double) Term(double x) => ((shape - 1) * Math.Log(x) - Rate * x, (shape - 1) / x - Rate);

        protected override double DrawOne(Rng rng) => rng.Gamma(shape, Rate);

        public override (Family, double, double)? ToThePower(double power) => (new Gamma(power * (shape - 1) + 1), 1 / power, 0);
    }

    private sealed class Beta(double a, double b) : Independent($"a {a:G3}, b {b:G3}", 1)
    {
        protected override (double, double) Term(double x) => ((a - 1) * Math.Log(x) + (b - 1) * Math.Log(1 - x), (a - 1) / x - (b - 1) / (1 - x));

        protected override double DrawOne(Rng rng) => rng.Beta(a, b);

        public override (Family, double, double)? ToThePower(double power) => (new Beta(power * (a - 1) + 1, power * (b - 1) + 1), 1, 0);
    }

    private sealed class StudentT(double degrees) : Family($"degrees {degrees:G3}")
    {
        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double spread = degrees + SumOfSquares(x), power = degrees + x.Length;
            Line(x, 0, -power / spread, gradient);
            return -power / 2 * Math.Log(spread);
        }

        public override void Draw(Rng rng, Span<double> x) => FillNormal(rng, 0, 1 / Math.Sqrt(rng.Gamma(degrees / 2, degrees / 2)), x);
    }

    private sealed class TwoModes(double distance) : Family($"{distance:G3} apart")
    {
        private const double NarrowWeight = 0.3, NarrowSd = 0.6, NarrowPrecision = 1 / (NarrowSd * NarrowSd);

        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double centre = Centre(x.Length);
            double narrow = Math.Log(NarrowWeight) - x.Length * Math.Log(NarrowSd) - NarrowPrecision * SumOfSquares(x, -centre) / 2;
            double wide = Math.Log(1 - NarrowWeight) - SumOfSquares(x, centre) / 2;
            double lesser = Math.Exp(-Math.Abs(narrow - wide)), share = (narrow > wide ? 1 : lesser) / (1 + lesser);
            Line(x, centre * (1 - share - share * NarrowPrecision), share - 1 - share * NarrowPrecision, gradient);
            return Math.Max(narrow, wide) is var larger && double.IsFinite(larger) ? larger + Math.Log(1 + lesser) : larger;
        }

        public override void Draw(Rng rng, Span<double> x)
        {
            (double side, double sd) = rng.Bernoulli(NarrowWeight) ? (-1, NarrowSd) : (1, 1);
            FillNormal(rng, side * Centre(x.Length), sd, x);
        }

        private double Centre(int dimension) => distance / 2 / Math.Sqrt(dimension);
    }

    private sealed class Funnel(double sd) : Family($"sd {sd:G3}")
    {
        public override double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            double precision = Math.Exp(-x[0]), energy = precision * SumOfSquares(x[1..]) / 2, half = (x.Length - 1) / 2.0;
            Line(x, 0, -precision, gradient);
            gradient[0] = energy - half - x[0] / (sd * sd);
            return -x[0] * x[0] / (2 * sd * sd) - half * x[0] - energy;
        }

        public override void Draw(Rng rng, Span<double> x)
        {
            x[0] = sd * rng.Normal();
            FillNormal(rng, 0, Math.Exp(x[0] / 2), x[1..]);
        }
    }
}
