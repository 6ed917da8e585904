using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The mean autocovariance of centred series of one length, which lie one after another. The divisor is the length.</summary>
internal sealed class Autocovariance(double[] series, int length)
{
    // About as many dot products as one transform costs. A chain that mixes well needs far fewer.
    private const int DirectLags = 128;

    private double[]? _sums;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(int lag)
    {
        if (lag >= DirectLags || _sums is not null)
        {
            return (_sums ??= SumsAtEveryLag())[lag] / series.Length;
        }

        double sum = 0;
        for (int start = 0; start < series.Length; start += length)
        {
            sum += Dense.Dot(series.AsSpan(start, length - lag), series.AsSpan(start + lag, length - lag));
        }

        return sum / series.Length;
    }

    /// <summary>
    /// The inverse transform of the summed power spectra, with padding so that lags do not wrap round. Series go in two
    /// at a time, because the real part of the autocorrelation of a + ib is that of a plus that of b.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SumsAtEveryLag()
    {
        int size = checked((int)BitOperations.RoundUpToPowerOf2(2 * (uint)length));
        var fourier = new Fourier(size);
        double[] real = new double[size], imaginary = new double[size], power = new double[size];
        for (int start = 0; start < series.Length; start += 2 * length)
        {
            Array.Copy(series, start, real, 0, length);
            if (start + length < series.Length)
            {
                Array.Copy(series, start + length, imaginary, 0, length);
            }

            fourier.Forward(real, imaginary);
            for (int k = 0; k < size; k++)
            {
                power[k] += (real[k] * real[k] + imaginary[k] * imaginary[k]) * (1.0 / size);
                real[k] = imaginary[k] = 0;
            }
        }

        fourier.Backward(power, imaginary);
        return power;
    }
}
