using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// The few passes that diagnostics need. They are optimised from the first call, because a summary usually runs once,
/// and their rounding does not depend on alignment, as that of TensorPrimitives does.
/// </summary>
internal static class Sums
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsConstant(ReadOnlySpan<double> x)
    {
        foreach (double value in x)
        {
            if (value != x[0])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Subtracts the mean and returns it. Summing differences from the first value makes it exact for a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Centre(Span<double> x)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<double> rest = x[(vectors.Length * Vector<double>.Count)..];
        double first = x[0];
        Vector<double> sums = default, firsts = new(first);
        foreach (ref Vector<double> vector in vectors)
        {
            sums += vector -= firsts;
        }

        double sum = Vector.Sum(sums);
        foreach (ref double value in rest)
        {
            sum += value -= first;
        }

        double offset = sum / x.Length;
        foreach (ref Vector<double> vector in vectors)
        {
            vector -= new Vector<double>(offset);
        }

        foreach (ref double value in rest)
        {
            value -= offset;
        }

        return first + offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(a), y = MemoryMarshal.Cast<double, Vector<double>>(b);
        Vector<double> even = default, odd = default;
        int v = 0;
        for (; v < x.Length - 1; v += 2)
        {
            even += x[v] * y[v];
            odd += x[v + 1] * y[v + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = v * Vector<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }
}
