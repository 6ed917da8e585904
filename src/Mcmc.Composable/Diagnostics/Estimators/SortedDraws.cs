using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Draws in rising order, each with the position that it came from.</summary>
internal sealed class SortedDraws(double[] values, int[] positions)
{
    private const int DigitBits = 11, Digits = 3, DigitValues = 1 << DigitBits, PositionBits = 64 - Digits * DigitBits;

    public double[] Values => values;

    public int[] Positions => positions;

    /// <summary>
    /// A radix sort on the leading 33 bits, which leaves Array.Sort only the short runs that share them.
    /// Sorting is most of a summary's work, and Array.Sort alone takes three times as long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SortedDraws Of(double[] draws)
    {
        ulong[] keys = SortLeadingBits(draws);
        double[] values = GC.AllocateUninitializedArray<double>(draws.Length);
        int[] positions = GC.AllocateUninitializedArray<int>(draws.Length);
        for (int i = 0; i < keys.Length; i++)
        {
            values[i] = draws[positions[i] = (int)keys[i] & int.MaxValue];
        }

        for (int start = 0, end; start < keys.Length; start = end)
        {
            bool inOrder = true;
            for (end = start + 1; end < keys.Length && (keys[end] ^ keys[start]) >> PositionBits == 0; end++)
            {
                inOrder &= values[end - 1] <= values[end];
            }

            if (!inOrder)
            {
                Array.Sort(values, positions, start, end - start);
            }
        }

        return new(values, positions);
    }

    /// <summary>Type 7 of Hyndman and Fan, rounded as R rounds it, since the tail ESS compares draws with the result.</summary>
    public double Quantile(double probability)
    {
        if (values.Length == 0)
        {
            return double.NaN;
        }

        double place = 1 + (values.Length - 1) * probability, fraction = place - Math.Floor(place);
        double below = values[(int)place - 1], above = values[(int)Math.Ceiling(place) - 1];
        return below == above ? below : Math.Clamp((1 - fraction) * below + fraction * above, below, above);
    }

    /// <summary>The distances from a centre, in order. The two sides are in order already, so a merge replaces a second sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SortedDraws FoldedAt(double centre)
    {
        double[] distances = GC.AllocateUninitializedArray<double>(values.Length);
        int[] origins = GC.AllocateUninitializedArray<int>(values.Length);

        // From the outside in. Distances from a huge centre are halved, so that they cannot overflow.
        double scale = Math.Abs(centre) > 1e290 ? 0.5 : 1, scaledCentre = scale * centre;
        for (int low = 0, high = values.Length - 1, k = high; k >= 0; k--)
        {
            double left = values[low] == centre ? 0 : Math.Abs(scale * values[low] - scaledCentre);
            double right = values[high] == centre ? 0 : Math.Abs(scale * values[high] - scaledCentre);
            int fromLeft = left > right ? 1 : 0;
            distances[k] = double.MaxNative(left, right);
            origins[k] = positions[high + fromLeft * (low - high)];
            low += fromLeft;
            high -= 1 - fromLeft;
        }

        return new(distances, origins);
    }

    /// <summary>Words that hold a draw's leading bits above its position, in the order of those bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong[] SortLeadingBits(double[] draws)
    {
        ulong[] keys = GC.AllocateUninitializedArray<ulong>(draws.Length), spare = GC.AllocateUninitializedArray<ulong>(draws.Length);
        for (int i = 0; i < draws.Length; i++)
        {
            // Flipping the sign of a positive number, and every bit of a negative one, orders doubles as integers.
            long bits = BitConverter.DoubleToInt64Bits(draws[i]);
            keys[i] = (ulong)(bits ^ ((bits >> 63) | long.MinValue)) >> PositionBits << PositionBits | (uint)i;
        }

        int[] next = new int[DigitValues];
        for (int shift = PositionBits; shift < 64; shift += DigitBits)
        {
            Array.Clear(next);
            foreach (ulong key in keys)
            {
                next[(int)(key >> shift) & (DigitValues - 1)]++;
            }

            for (int digit = 0, before = 0; digit < DigitValues; digit++)
            {
                (next[digit], before) = (before, before + next[digit]);
            }

            foreach (ulong key in keys)
            {
                spare[next[(int)(key >> shift) & (DigitValues - 1)]++] = key;
            }

            (keys, spare) = (spare, keys);
        }

        return keys;
    }
}
