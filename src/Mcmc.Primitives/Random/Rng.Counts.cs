namespace Mcmc;

public sealed partial class Rng
{
    // Below this mean a search from zero is quick. From it on, the hats of Hörmann (1993) hold.
    private const double SmallestMeanForRejection = 10;

    // From this mean on, every double is whole, and a count's skew is too slight to move it to the next one.
    private const double SmallestNormalCount = 1e17;

    /// <summary>Inversion, for masses with P(k + 1) / P(k) = factor (intercept + slope k) / (k + 1).</summary>
    private int SearchFromZero(double massAtZero, double factor, double intercept, double slope)
    {
        // Rounding can leave the masses a hair short of the uniform draw, which is then repeated.
        while (true)
        {
            double u = Uniform(), mass = massAtZero;
            for (int k = 0; mass > 0; k++)
            {
                if (u <= mass)
                {
                    return k;
                }

                u -= mass;
                mass *= factor * (intercept + slope * k) / (k + 1);
            }
        }
    }
}
