namespace Mcmc;

public sealed partial class Rng
{
    /// <summary>
    /// A normal draw that is kept between two bounds, either of which may be infinite. <paramref name="mean"/> and
    /// <paramref name="sd"/> are those before truncation. Far tails and narrow intervals cost no more than the rest.
    /// </summary>
    public double TruncatedNormal(double mean, double sd, double lower, double upper)
    {
        Require.Finite(mean);
        Require.Positive(sd);
        if (double.IsNaN(lower))
        {
            Require.Fail(nameof(lower), "a number", lower);
        }

        if (!(lower < upper))
        {
            FailOrder(nameof(upper), "above", lower, upper);
        }

        // Tails are measured from their bound, which keeps the digits when the mean is far away.
        double a = (lower - mean) / sd, b = (upper - mean) / sd, width = (upper - lower) / sd;
        double x = a >= 0 ? lower + sd * NormalExcess(a, width)
            : b <= 0 ? upper - sd * NormalExcess(-b, width)
            : mean + sd * NormalAroundZero(a, b);
        return Math.Clamp(x, lower, upper);
    }

    /// <summary>z - a, for a standard normal z between a and a + width, with a at least 0 (Robert 1995).</summary>
    private double NormalExcess(double a, double width)
    {
        double rate = a / 2 + (a < 1e150 ? Math.Sqrt(a * a + 4) : a) / 2;
        bool narrow = width * rate < 1;
        while (true)
        {
            // The exponential proposal touches the density at rate - a, which equals 1 / rate.
            double t = narrow ? width * Uniform() : Exponential() / rate;
            double cost = narrow ? t * (a + t / 2) : (t - 1 / rate) * (t - 1 / rate) / 2;
            if (t <= width && Exponential() >= cost)
            {
                return t;
            }
        }
    }

    private double NormalAroundZero(double a, double b)
    {
        // The two proposals are equally good at a width of sqrt(2 pi), where about half are accepted at worst.
        bool narrow = b - a < 2.5;
        while (true)
        {
            double z = narrow ? Uniform(a, b) : Normal();
            if (narrow ? 2 * Exponential() >= z * z : z >= a && z <= b)
            {
                return z;
            }
        }
    }
}
