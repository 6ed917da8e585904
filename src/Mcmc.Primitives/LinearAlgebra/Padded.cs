using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Mcmc;

/// <summary>
/// Arithmetic on arrays that are padded with zeros to a multiple of four. Loops then have no remainder, which on short
/// arrays is most of the work. Arrays that meet must have the same length.
/// </summary>
internal static class Padded
{
    public const int Block = 4;

    /// <summary>A run is often over before tiered compilation would reach its loops, so they are optimised at once.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static double[] Zeros(int length) => new double[(length + Block - 1) / Block * Block];

    public static double[][] Zeros(int rows, int length)
    {
        double[][] matrix = new double[rows][];
        for (int i = 0; i < rows; i++)
        {
            matrix[i] = Zeros(length);
        }

        return matrix;
    }

    public static double[] Copy(ReadOnlySpan<double> values)
    {
        double[] padded = Zeros(values.Length);
        values.CopyTo(padded);
        return padded;
    }

    /// <summary>The block that begins at <paramref name="index"/>, with no bounds check.</summary>
    [MethodImpl(Inline)]
    public static ref Vector256<double> At(this double[] values, nint index) =>
        ref Unsafe.As<double, Vector256<double>>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), index));

    /// <summary>The first block. A loop over many arrays takes these once, and so checks none of them for null again.</summary>
    [MethodImpl(Inline)]
    public static ref Vector256<double> Blocks(this double[] values) => ref values.At(0);

    /// <summary>The block that begins <paramref name="index"/> numbers after the first.</summary>
    [MethodImpl(Inline)]
    public static ref Vector256<double> At(this ref Vector256<double> first, nint index) => ref Unsafe.AddByteOffset(ref first, index * sizeof(double));

    /// <summary>sum + a b.</summary>
    [MethodImpl(Inline)]
    public static Vector256<double> Plus(this Vector256<double> sum, Vector256<double> a, Vector256<double> b) => Vector256.MultiplyAddEstimate(a, b, sum);

    [MethodImpl(Inline)]
    public static double Total(this Vector256<double> block) => Vector128.Sum(block.GetLower() + block.GetUpper());

    [MethodImpl(Hot)]
    public static double Dot(double[] a, double[] b)
    {
        Vector256<double> first = default, second = default, third = default, fourth = default;
        nint i = 0;
        for (; i + 4 * Block <= a.Length; i += 4 * Block)
        {
            first = first.Plus(a.At(i), b.At(i));
            second = second.Plus(a.At(i + Block), b.At(i + Block));
            third = third.Plus(a.At(i + 2 * Block), b.At(i + 2 * Block));
            fourth = fourth.Plus(a.At(i + 3 * Block), b.At(i + 3 * Block));
        }

        for (; i < a.Length; i += Block)
        {
            first = first.Plus(a.At(i), b.At(i));
        }

        return (first + second + (third + fourth)).Total();
    }

    /// <summary>The largest absolute value, or NaN if there is one.</summary>
    [MethodImpl(Hot)]
    public static double LargestSize(double[] values)
    {
        Vector256<double> largest = default;
        for (nint i = 0; i < values.Length; i += Block)
        {
            largest = Vector256.Max(largest, Vector256.Abs(values.At(i)));
        }

        return Math.Max(Math.Max(largest[0], largest[1]), Math.Max(largest[2], largest[3]));
    }

    /// <summary>destination += factor a.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(double factor, double[] a, double[] destination)
    {
        var factors = Vector256.Create(factor);
        for (nint i = 0; i < destination.Length; i += Block)
        {
            destination.At(i) = destination.At(i).Plus(factors, a.At(i));
        }
    }

    /// <summary>destination = a b, element by element.</summary>
    [MethodImpl(Hot)]
    public static void Multiply(double[] a, double[] b, double[] destination)
    {
        for (nint i = 0; i < destination.Length; i += Block)
        {
            destination.At(i) = a.At(i) * b.At(i);
        }
    }

    [MethodImpl(Hot)]
    public static void Scale(double factor, double[] values)
    {
        for (nint i = 0; i < values.Length; i += Block)
        {
            values.At(i) *= factor;
        }
    }

    /// <summary>destination = the sum of weights[k] rows[k].</summary>
    [MethodImpl(Hot)]
    public static void Combine(double[][] rows, double[] weights, double[] destination)
    {
        nint i = 0;
        for (; i + 4 * Block <= destination.Length; i += 4 * Block)
        {
            Vector256<double> first = default, second = default, third = default, fourth = default;
            for (int k = 0; k < rows.Length; k++)
            {
                (double[] row, Vector256<double> weight) = (rows[k], Vector256.Create(weights[k]));
                first = first.Plus(weight, row.At(i));
                second = second.Plus(weight, row.At(i + Block));
                third = third.Plus(weight, row.At(i + 2 * Block));
                fourth = fourth.Plus(weight, row.At(i + 3 * Block));
            }

            destination.At(i) = first;
            destination.At(i + Block) = second;
            destination.At(i + 2 * Block) = third;
            destination.At(i + 3 * Block) = fourth;
        }

        for (; i < destination.Length; i += Block)
        {
            Vector256<double> sum = default;
            for (int k = 0; k < rows.Length; k++)
            {
                sum = sum.Plus(Vector256.Create(weights[k]), rows[k].At(i));
            }

            destination.At(i) = sum;
        }
    }
}
