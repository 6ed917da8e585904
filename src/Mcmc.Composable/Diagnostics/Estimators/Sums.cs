using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>The few passes that diagnostics need. They are optimised from the first call, because a summary usually runs once.</summary>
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
}
