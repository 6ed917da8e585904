namespace Mcmc;

/// <summary>Whether a figure is the sum or the mean of some values, and roughly how often one more such value would be so by chance.</summary>
internal static class Coincidence
{
    private const int MostDecimals = 12;
    private const double Exactly = 1e-11;

    // A figure that matches only as it is rounded counts for so much less.
    private const double CostOfRounding = 10;

    /// <summary>Null if it is neither. If lenient, the figure may be rounded in any way, and the values may include subtotals.</summary>
    public static double? Of(double figure, double[] values, bool isLenient)
    {
        double sum = values.Sum(), mean = sum / values.Length;
        double lastDigit = Math.Pow(10, -DecimalsOf(figure));
        bool IsExactly(double value) => Math.Abs(figure - value) <= Exactly * Math.Abs(figure);
        bool IsRounded(double value, double digits) => Math.Abs(figure - value) <= digits * lastDigit * (1 + 1e-6);

        // Whole numbers are mostly counts, whose sum is exact. Others may each have been rounded after they were summed.
        int decimals = values.Max(DecimalsOf);
        double ownRounding = double.IsInteger(figure) ? 0 : lastDigit / 2;
        double theirRounding = decimals == 0 ? 0 : Math.Pow(10, -decimals) * (1 + Math.Sqrt(values.Length)) / 2;
        bool isSum = IsExactly(sum) || (decimals > 0 && Math.Abs(figure - sum) <= Math.Max(ownRounding, theirRounding));
        bool isMean = IsExactly(mean) || IsRounded(mean, 0.5);
        if (isLenient)
        {
            return isSum || IsRounded(mean, 1) || IsRounded(sum, 0.5) || IsExactly(sum / 2) || Math.Abs(sum / figure - 1) < 1e-3 ? 0 : null;
        }

        if (!isSum && !isMean)
        {
            return null;
        }

        // The figure is one of the points of a grid over the range of the values.
        double step = CommonStep([.. values, figure]), chance = step / (values.Max() - values.Min() + step);
        if (isSum)
        {
            // An exponential variable exceeds the sum of n others with the chance 2^-n.
            bool isBeyondAll = figure > values.Max() || figure < values.Min();
            chance *= isBeyondAll && (values.Min() >= 0 || values.Max() <= 0) ? Math.Pow(2, -values.Count(value => value != 0)) : 1;
        }
        else
        {
            // An exact mean must fall on the grid as well. It is no rarer than that in a balanced design, however long.
            chance /= IsExactly(mean) ? Math.Min(values.Length, 4) : 1;
        }

        return Math.Min(1, IsExactly(isSum ? sum : mean) ? chance : chance * CostOfRounding);
    }

    private static int DecimalsOf(double value) => Enumerable.Range(0, MostDecimals).FirstOrDefault(n => Math.Round(value, n) == value, MostDecimals);

    /// <summary>The greatest common divisor of numbers with decimals.</summary>
    private static double CommonStep(double[] values)
    {
        double scale = Math.Pow(10, values.Max(DecimalsOf)), divisor = 0;
        foreach (double value in values)
        {
            for (double rest = Math.Round(Math.Min(Math.Abs(value) * scale, double.MaxValue)); rest > 0;)
            {
                (divisor, rest) = (rest, divisor % rest);
            }
        }

        return Math.Max(1, divisor) / scale;
    }
}
