using System.Numerics.Tensors;

namespace Mcmc;

/// <summary>
/// The shape k of a generalised Pareto distribution fitted to the largest weights (Vehtari, Simpson, Gelman, Yao and Gabry,
/// "Pareto smoothed importance sampling"). Moments exist only below the order 1 / k.
/// </summary>
internal static class ParetoTail
{
    public const double LargestReliableShape = 0.7;
    public const int ShortestTail = 5;

    /// <summary>How many of the largest weights are the tail. Draws that are correlated need more.</summary>
    public static int Length(int draws, double efficiency = 1) => (int)Math.Ceiling(Math.Min(0.2 * draws, 3 * Math.Sqrt(draws / efficiency)));

    /// <summary>NaN if there are too few values, and minus infinity if the largest are tied, so that there is no tail.</summary>
    public static double Shape(double[] values)
    {
        int length = Length(values.Length);
        if (length < ShortestTail)
        {
            return double.NaN;
        }

        double[] top = [.. values.OrderDescending().Take(length + 1)];
        double[] excesses = [.. top.Where(value => value > top[^1] * (1 + 1e-9)).Select(value => (value - top[^1]) / top[0]).Order()];
        return excesses.Length < ShortestTail ? double.NegativeInfinity : Fit(excesses).Shape;
    }

    /// <summary>Zhang and Stephens (2009): the posterior mean, on a grid, of theta = -k / scale.</summary>
    public static (double Shape, double Scale) Fit(double[] ascending)
    {
        int n = ascending.Length, points = 30 + (int)Math.Sqrt(n);
        double quartile = ascending[(int)(n / 4.0 + 0.5) - 1];
        double[] logs = new double[n];
        double ShapeAt(double theta)
        {
            TensorPrimitives.Multiply(ascending, -theta, logs);
            Special.Log1p(logs, logs);
            return TensorPrimitives.Sum<double>(logs) / n;
        }

        double Profile(double theta)
        {
            double shape = ShapeAt(theta);
            double logLikelihood = n * (Math.Log(-theta / shape) - shape - 1);
            return double.IsFinite(logLikelihood) ? logLikelihood : double.NegativeInfinity;
        }

        double[] grid = [.. Enumerable.Range(0, points).Select(j => 1 / ascending[^1] + (1 - Math.Sqrt(points / (j + 0.5))) / (3 * quartile))];
        double[] weights = Array.ConvertAll(grid, Profile);
        if (!double.IsFinite(LogWeights.Normalise(weights)))
        {
            // The excesses span more than the range of a double.
            return (double.PositiveInfinity, double.NaN);
        }

        double meanTheta = grid.Zip(weights, (theta, weight) => weight > 0 ? theta * weight : 0).Sum();

        // The weak prior is worth ten values at k = 0.5.
        return ((n * ShapeAt(meanTheta) + 5) / (n + 10), -ShapeAt(meanTheta) / meanTheta);
    }
}
