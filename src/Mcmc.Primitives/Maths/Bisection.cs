namespace Mcmc;

/// <summary>Bisects the doubles in their order, and not by value, so that it ends in 64 steps on any scale.</summary>
internal static class Bisection
{
    /// <summary>The least number from lower to upper from which on the condition holds, or upper if it never does.</summary>
    public static double First(Func<double, bool> condition, double lower, double upper)
    {
        long low = RankOf(lower) - 1, high = RankOf(upper);
        while (low + 1 < high)
        {
            long middle = (low >> 1) + (high >> 1) + (low & high & 1);
            (low, high) = condition(AtRank(middle)) ? (low, middle) : (middle, high);
        }

        return AtRank(high);
    }

    private static long RankOf(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static double AtRank(long rank) => Math.Sign(rank) * BitConverter.Int64BitsToDouble(Math.Abs(rank));
}
