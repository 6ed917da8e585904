using MathNet.Numerics.LinearAlgebra;

namespace Mcmc.Testing;

/// <summary>Numerical derivatives with a generous bound on their error, for functions of any scale.</summary>
internal static class Differences
{
    private const double Safety = 20, Rounding = 4e-16, RelativeTolerance = 1e-6, Shrink = 0.2;
    private const int StepSizes = 16;

    /// <summary>Central differences at ever smaller steps, taken where three in a row agree best. The error is infinite if none can be had.</summary>
    public static (double Slope, double Error) Slope(Func<double, double> function, double x)
    {
        (double Slope, double Error) best = (double.NaN, double.PositiveInfinity);
        double centre = function(x), last = double.NaN, beforeLast = double.NaN, step = 1e-2 * Math.Max(1, Math.Abs(x));
        for (int k = 0; k < StepSizes; k++, step *= Shrink)
        {
            double above = function(x + step), below = function(x - step), slope = (above - below) / (2 * step);

            // Terms may cancel inside the function, so rounding is never taken to be less than for a value of 1.
            double noise = Rounding * (1 + Math.Abs(centre) + Math.Abs(x * slope)) / step;

            // Across a kink the central differences agree with each other and are wrong, but the one-sided ones disagree.
            double bend = Math.Abs(above - 2 * centre + below) / step;
            double disagreement = Math.Abs(slope - last) + Shrink * Shrink * Math.Abs(last - beforeLast);
            double error = Safety * (disagreement + noise) + bend + RelativeTolerance * Math.Abs(slope);
            best = error < best.Error ? (slope, error) : best;
            if (Safety * noise > best.Error)
            {
                break;
            }

            (beforeLast, last) = (last, slope);
        }

        return best;
    }

    /// <summary>log |det| of the derivative of a map's first outputs, as many as it has inputs.</summary>
    public static (double Value, double Error) LogJacobian(Func<Vec<double>, Vec<double>> map, Vec<double> at)
    {
        int n = at.Length;
        (Matrix<double> slopes, Matrix<double> errors) = (CreateMatrix.Dense<double>(n, n), CreateMatrix.Dense<double>(n, n));
        for (int j = 0; j < n; j++)
        {
            Dictionary<double, Vec<double>> images = [];
            Vec<double> Image(double value) => images.TryGetValue(value, out Vec<double> known) ? known : images[value] = map(at.With(j, value));
            for (int i = 0; i < n; i++)
            {
                (slopes[i, j], errors[i, j]) = Slope(value => Image(value)[i], at[j]);
            }
        }

        // The derivative of log |det J| with respect to J is the transposed inverse.
        double logDeterminant = slopes.LU().U.Diagonal().Sum(pivot => Math.Log(Math.Abs(pivot)));
        Matrix<double> sensitivities = slopes.Inverse().Transpose().PointwiseAbs();
        return (logDeterminant, sensitivities.PointwiseMultiply(errors).Enumerate().Sum());
    }
}
