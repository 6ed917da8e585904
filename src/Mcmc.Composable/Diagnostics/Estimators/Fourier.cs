using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// An unscaled radix-2 transform whose spectrum stays in bit-reversed order, which is all that an autocorrelation needs.
/// Without the reordering, and with SIMD, it is several times faster than MathNet's.
/// </summary>
internal sealed class Fourier
{
    // The twiddles of the stage that pairs elements h apart are at h to 2h - 1.
    private readonly double[] _cos, _sin;

    /// <summary>For a size that is a power of two, and at least 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Fourier(int size)
    {
        (_cos, _sin) = (new double[size], new double[size]);
        for (int half = size / 2, quarter = size / 4, k = 0; k < quarter; k++)
        {
            (double sin, double cos) = Math.SinCos(-Math.PI * k / half);
            (_cos[half + k], _sin[half + k], _cos[half + quarter + k], _sin[half + quarter + k]) = (cos, sin, sin, -cos);
        }

        for (int k = size / 2 - 1; k > 0; k--)
        {
            (_cos[k], _sin[k]) = (_cos[2 * k], _sin[2 * k]);
        }
    }

    /// <summary>Decimation in frequency: natural order in, bit-reversed order out.</summary>
    public void Forward(double[] real, double[] imaginary)
    {
        for (int half = real.Length / 2; half >= 1; half /= 2)
        {
            Stage(real, imaginary, half, forward: true);
        }
    }

    /// <summary>Decimation in time, which undoes <see cref="Forward"/> but for a factor of the size.</summary>
    public void Backward(double[] real, double[] imaginary)
    {
        for (int half = 1; half < real.Length; half *= 2)
        {
            Stage(real, imaginary, half, forward: false);
        }
    }

    private static Span<Pack> Packs(double[] values) => MemoryMarshal.Cast<double, Pack>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Butterflies<T>(Span<T> re, Span<T> im, Span<T> cos, Span<T> sin, int half, bool forward)
        where T : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>
    {
        for (int pair = 0; pair < re.Length / 2; pair++)
        {
            int k = pair & (half - 1), a = 2 * pair - k, b = a + half;
            T c = cos[half + k], s = sin[half + k], aRe = re[a], aIm = im[a], bRe = re[b], bIm = im[b];
            if (forward)
            {
                (re[a], im[a]) = (aRe + bRe, aIm + bIm);
                (re[b], im[b]) = ((aRe - bRe) * c - (aIm - bIm) * s, (aRe - bRe) * s + (aIm - bIm) * c);
            }
            else
            {
                (bRe, bIm) = (bRe * c + bIm * s, bIm * c - bRe * s);
                (re[a], im[a], re[b], im[b]) = (aRe + bRe, aIm + bIm, aRe - bRe, aIm - bIm);
            }
        }
    }

    private void Stage(double[] real, double[] imaginary, int half, bool forward)
    {
        if (half < Vector<double>.Count)
        {
            Butterflies<double>(real, imaginary, _cos, _sin, half, forward);
        }
        else
        {
            Butterflies(Packs(real), Packs(imaginary), Packs(_cos), Packs(_sin), half / Vector<double>.Count, forward);
        }
    }

    /// <summary>Gives Vector the operator interfaces, so that one butterfly serves vectors and scalars.</summary>
    private readonly struct Pack(Vector<double> value)
        : IAdditionOperators<Pack, Pack, Pack>, ISubtractionOperators<Pack, Pack, Pack>, IMultiplyOperators<Pack, Pack, Pack>
    {
        private readonly Vector<double> _value = value;

        public static Pack operator +(Pack left, Pack right) => new(left._value + right._value);

        public static Pack operator -(Pack left, Pack right) => new(left._value - right._value);

        public static Pack operator *(Pack left, Pack right) => new(left._value * right._value);
    }
}
