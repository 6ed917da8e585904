namespace Mcmc;

/// <summary>
/// The log CDF of the standard skew normal. Phi(z) - 2 T(z, shape), with Owen's T, cancels in the thin tail. So that tail is
/// integrated, and all else is put together from it without a difference of near numbers.
/// </summary>
internal static class SkewNormalTail
{
    /// <summary>The slopes are by z and by the shape.</summary>
    public static double LogCdf(double z, double shape, Partials slopes)
    {
        if (!double.IsFinite(z * z) || !double.IsFinite(shape))
        {
            return double.IsNaN(z + shape) ? double.NaN : z > 0 ? 0 : double.NegativeInfinity;
        }

        if ((z <= 0 || shape > 0) && Direct(z, shape, slopes) is var value && value < -Math.Log(2))
        {
            return value;
        }

        double mirrored = Direct(-z, -shape, slopes);
        slopes.Scale(-1);
        return Tail.Complement(mirrored, slopes);
    }

    /// <summary>For z up to 0, or a shape from 0.</summary>
    private static double Direct(double z, double shape, Partials slopes)
    {
        double integral = ThinIntegral(Math.Abs(z), Math.Abs(shape)), skewed = shape * z;
        double logThin = Math.Log(integral / Math.PI) - (z * z + skewed * skewed) / 2;
        double logNormal = Lanes.NormalLogCdf<Lanes64>(z, out Lanes64 hazard).Value;
        double logSkew = Lanes.NormalLogCdf<Lanes64>(skewed, out Lanes64 skewHazard).Value;
        double value, thinShare;
        if (z > 0)
        {
            // F(z) - F(-z) is the same for every shape.
            value = Special.LogAddExp(IncompleteGamma.Log(upper: false, 0.5, z * z / 2, 2 * Math.Log(z) - Math.Log(2)), logThin);
            thinShare = Math.Exp(logThin - value);
            slopes[0] = 2 * hazard.Value * Math.Exp(logNormal + logSkew - value);
        }
        else if (shape < 0)
        {
            // The CDFs of opposite shapes add up to 2 Phi(z).
            double thinOverNormal = hazard.Value * Math.Sqrt(2 / Math.PI) * integral * Math.Exp(-skewed * skewed / 2);
            value = logNormal + Math.Log(2 - thinOverNormal);
            thinShare = thinOverNormal / (2 - thinOverNormal);
            slopes[0] = 2 * hazard.Value * Math.Exp(logSkew) / (2 - thinOverNormal);
        }
        else
        {
            (value, thinShare) = (logThin, 1);
            slopes[0] = 1 / (skewHazard.Value * integral);
        }

        slopes[1] = -thinShare / ((1 + shape * shape) * integral);
        return value;
    }

    /// <summary>The integral of exp(-h^2 (cot(t)^2 - shape^2) / 2) over the angles t from 0 up to where the cotangent is the shape.</summary>
    private static double ThinIntegral(double h, double shape)
    {
        double angle = Math.Atan2(1, shape), sine = Math.Sin(angle);
        return h == 0 ? angle : Quadrature.OfFalling(LogIntegrand, angle);

        double LogIntegrand(double s)
        {
            double rise = h * (Math.Sin(s) / Math.Sin(angle - s) / sine);
            return -rise * (h * shape + rise / 2);
        }
    }
}
