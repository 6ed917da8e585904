using System.Runtime.CompilerServices;

namespace Mcmc;

public sealed partial class Rng
{
    // Draws that would round to the edge of their support stop here, so that their logarithms and reciprocals are finite.
    private const double SmallestNormal = 2.2250738585072014e-308;
    private const double LargestBelowOne = 1 - UnitStep;

    /// <summary>A gamma draw with mean <paramref name="shape"/> / <paramref name="rate"/>. It is never below 2.2e-308.</summary>
    public double Gamma(double shape, double rate)
    {
        Require.Positive(shape);
        Require.Positive(rate);
        double x = shape >= 1 ? MarsagliaTsang(shape) / rate : Math.Exp(ScaledLogGamma(shape, 1) - Math.Log(rate));
        return x > SmallestNormal ? x : SmallestNormal;
    }

    /// <summary>A beta draw with mean a / (a + b), strictly between 0 and 1.</summary>
    public double Beta(double a, double b)
    {
        Require.Positive(a);
        Require.Positive(b);
        double scale = Math.Min(1, Math.Max(a, b));
        double oddsAgainst = a >= 1 && b >= 1
            ? MarsagliaTsang(b) / MarsagliaTsang(a)
            : Math.Exp((ScaledLogGamma(b, scale) - ScaledLogGamma(a, scale)) / scale);
        return Math.Clamp(1 / (1 + oddsAgainst), SmallestNormal, LargestBelowOne);
    }

    /// <summary>A Dirichlet draw: positive numbers that sum to 1, however small the concentrations.</summary>
    public Vec<double> Dirichlet(ReadOnlySpan<double> concentrations)
    {
        RequireSome(concentrations, nameof(concentrations));
        double scale = 0;
        for (int i = 0; i < concentrations.Length; i++)
        {
            if (!(concentrations[i] > 0 && concentrations[i] < double.PositiveInfinity))
            {
                FailElement(nameof(concentrations), i, "positive and finite", concentrations[i]);
            }

            scale = Math.Max(scale, Math.Min(1, concentrations[i]));
        }

        double[] x = new double[concentrations.Length];
        double largest = double.NegativeInfinity, total = 0;
        for (int i = 0; i < x.Length; i++)
        {
            largest = Math.Max(largest, x[i] = ScaledLogGamma(concentrations[i], scale));
        }

        foreach (ref double element in x.AsSpan())
        {
            total += element = Math.Exp((element - largest) / scale);
        }

        foreach (ref double element in x.AsSpan())
        {
            element = Math.Max(element / total, SmallestNormal);
        }

        return Vec.Own(x);
    }

    /// <summary>A Student t draw. With far less than one degree of freedom it can overflow to infinity.</summary>
    public double StudentT(double degrees)
    {
        double shape = Require.Positive(degrees) / 2;
        return shape >= 1
            ? Normal() * Math.Sqrt(shape / MarsagliaTsang(shape))
            : Normal() * Math.Exp((Math.Log(degrees) - Math.Log(2) - ScaledLogGamma(shape, 1)) / 2);
    }

    /// <summary>A Student t draw, multiplied by <paramref name="scale"/> and moved to <paramref name="location"/>.</summary>
    public double StudentT(double degrees, double location, double scale) =>
        Require.Finite(location) + Require.Positive(scale) * StudentT(degrees);

    /// <summary>
    /// scale * log G(shape), using G(a) = G(a + 1) U^(1/a) below shape 1. Even the logarithm overflows for the very
    /// smallest shapes, but not once it is multiplied by a scale as small.
    /// </summary>
    private double ScaledLogGamma(double shape, double scale) => shape >= 1
        ? scale * Math.Log(MarsagliaTsang(shape))
        : scale * Math.Log(MarsagliaTsang(shape + 1)) - Exponential() * (scale / shape);

    /// <summary>A gamma draw of rate 1 and shape at least 1, by Marsaglia and Tsang (2000).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MarsagliaTsang(double shape)
    {
        double d = shape - 1.0 / 3, z = Normal(), u = Uniform(), t = z * (1 / (3 * Math.Sqrt(d))), root = 1 + t;

        // The log acceptance is -3d times the integral of s^3 / (1 + s) from 0 to t, so it is at least -(zt)^2 / (12 min(1, 1 + t)).
        // Unlike the paper's squeeze, this one tightens as the shape grows.
        return 12 * (1 - u) * double.MinNative(1, root) > z * t * (z * t) ? d * (root * root * root) : PastSqueeze(shape, z, t, u);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double PastSqueeze(double shape, double z, double t, double u)
    {
        double d = shape - 1.0 / 3, v = (1 + t) * (1 + t) * (1 + t);

        // For a large shape the terms cancel, and their series takes over.
        double logAcceptance = t <= -1 ? double.NegativeInfinity
            : Math.Abs(t) < 1e-3 ? -z * z * t * t * (1.0 / 12 - t / 15 + t * t / 18)
            : z * z / 2 + d * (1 - v + Math.Log(v));
        return Math.Log(u) < logAcceptance ? d * v : MarsagliaTsang(shape);
    }
}
