using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>A <see cref="Metric"/> laid out for one chain's arithmetic, in whichever of three forms is cheapest.</summary>
internal sealed class InverseMass
{
    private readonly double[] _scales, _inverseScales, _variances, _weights, _scratch;
    private readonly double[] _stretches, _inverseRoots;

    // The metric's directions, each multiplied by the scales.
    private readonly double[][] _directions;

    // For the dense form, the columns of the covariance and of a factor of its inverse.
    private readonly double[]? _covariance, _momentumFactor;

    public InverseMass(Metric metric)
    {
        (int n, int rank) = (metric.Dimension, metric.Rank);
        (Metric, _scales, _inverseScales, _variances, _scratch) = (metric, Padded.Copy(metric.Scales), Padded.Zeros(n), Padded.Zeros(n), Padded.Zeros(n));
        (_weights, _stretches, _inverseRoots, _directions) = (new double[rank], new double[rank], new double[rank], new double[rank][]);
        for (int i = 0; i < n; i++)
        {
            (_inverseScales[i], _variances[i]) = (1 / _scales[i], _scales[i] * _scales[i]);
        }

        for (int k = 0; k < rank; k++)
        {
            (_stretches[k], _inverseRoots[k]) = (metric.Stretches[k] - 1, 1 / Math.Sqrt(metric.Stretches[k]) - 1);
            _directions[k] = Padded.Copy(metric.Direction(k));
            Padded.Multiply(_directions[k], _scales, _directions[k]);
        }

        if (rank > 0 && n <= 2 * rank + 12)
        {
            double[][] covariance = Padded.Zeros(n, n), momentumFactor = Padded.Zeros(n, n);
            for (int i = 0; i < n; i++)
            {
                covariance[i][i] = momentumFactor[i][i] = 1;
                Multiply(Padded.Copy(covariance[i]), covariance[i]);
                Colour(momentumFactor[i], momentumFactor[i]);
            }

            (_covariance, _momentumFactor) = (Join(covariance), Join(momentumFactor));
        }
    }

    public Metric Metric { get; }

    /// <summary>The diagonal, if that is all there is, so that a caller can fuse it into a loop of its own.</summary>
    public double[]? Diagonal => _directions.Length == 0 ? _variances : null;

    /// <summary>Multiplies by the covariance, which turns a momentum into a velocity. The arrays must be distinct.</summary>
    [MethodImpl(Padded.Inline)]
    public void Multiply(double[] vector, double[] destination)
    {
        if (_covariance is not null)
        {
            MultiplyDense(_covariance, vector, destination);
        }
        else if (_directions.Length == 0)
        {
            Padded.Multiply(_variances, vector, destination);
        }
        else
        {
            MultiplyByParts(vector, destination);
        }
    }

    /// <summary>Turns standard normal noise into a momentum, whose covariance is the inverse of the metric's.</summary>
    [MethodImpl(Padded.Inline)]
    public void ToMomentum(double[] noise, double[] destination)
    {
        if (_momentumFactor is not null)
        {
            MultiplyDense(_momentumFactor, noise, destination);
        }
        else
        {
            Colour(noise, destination);
        }
    }

    /// <summary>The columns one after another, and columns of zeros to make the matrix square.</summary>
    private static double[] Join(double[][] columns)
    {
        int length = columns[0].Length;
        double[] matrix = new double[length * length];
        for (int i = 0; i < columns.Length; i++)
        {
            columns[i].CopyTo(matrix, i * length);
        }

        return matrix;
    }

    [MethodImpl(Padded.Hot)]
    private static void MultiplyDense(double[] matrix, double[] vector, double[] destination)
    {
        nint length = vector.Length;
        ref double weights = ref vector[0];
        for (nint i = 0; i < length; i += Padded.Block)
        {
            // Four columns at a time, each with a sum of its own, so that no addition waits for the one before.
            ref Vector256<double> rows = ref matrix.At(i);
            Vector256<double> first = default, second = default, third = default, fourth = default;
            for (nint k = 0, at = 0; k < length; k += Padded.Block, at += Padded.Block * length)
            {
                first = first.Plus(Vector256.Create(Unsafe.Add(ref weights, k)), rows.At(at));
                second = second.Plus(Vector256.Create(Unsafe.Add(ref weights, k + 1)), rows.At(at + length));
                third = third.Plus(Vector256.Create(Unsafe.Add(ref weights, k + 2)), rows.At(at + 2 * length));
                fourth = fourth.Plus(Vector256.Create(Unsafe.Add(ref weights, k + 3)), rows.At(at + 3 * length));
            }

            destination.At(i) = first + second + (third + fourth);
        }
    }

    [MethodImpl(Padded.Hot)]
    private void MultiplyByParts(double[] vector, double[] destination)
    {
        Project(vector, _stretches, destination);
        double[] variances = _variances;
        for (nint i = 0; i < destination.Length; i += Padded.Block)
        {
            destination.At(i) = destination.At(i).Plus(variances.At(i), vector.At(i));
        }
    }

    /// <summary>inv(S) (I + U' (diag(stretches)^(-1/2) - I) U) noise.</summary>
    [MethodImpl(Padded.Hot)]
    private void Colour(double[] noise, double[] destination)
    {
        Padded.Multiply(_inverseScales, noise, destination);
        if (_directions.Length > 0)
        {
            Project(destination, _inverseRoots, _scratch);
            for (nint i = 0; i < destination.Length; i += Padded.Block)
            {
                Vector256<double> inverse = _inverseScales.At(i);
                destination.At(i) = destination.At(i).Plus(inverse * inverse, _scratch.At(i));
            }
        }
    }

    [MethodImpl(Padded.Hot)]
    private void Project(double[] vector, double[] factors, double[] destination)
    {
        for (int k = 0; k < _directions.Length; k++)
        {
            _weights[k] = factors[k] * Padded.Dot(_directions[k], vector);
        }

        Padded.Combine(_directions, _weights, destination);
    }
}
