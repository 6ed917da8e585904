using MathNet.Numerics;

namespace Mcmc.Tests.Primitives;

/// <summary>Pearson's chi-squared test, at the suite's false-alarm rate.</summary>
internal static class GoodnessOfFit
{
    private const int Bins = 50;
    private const double SmallestExpectedCount = 100;

    public static void AssertContinuous(Func<double> draw, Func<double, double> cdf, int draws = 30_000)
    {
        double[] counts = new double[Bins];
        for (int i = 0; i < draws; i++)
        {
            double u = cdf(draw());
            Assert.True(u is >= 0 and <= 1);
            counts[Math.Min((int)(u * Bins), Bins - 1)]++;
        }

        AssertCounts(counts, _ => 1.0 / Bins);
    }

    /// <summary>For draws that must lie from <paramref name="lowest"/> to <paramref name="highest"/>.</summary>
    public static void AssertDiscrete(Func<int> draw, Func<int, double> mass, int lowest, int highest, int draws = 100_000)
    {
        double[] counts = new double[highest - lowest + 1];
        for (int i = 0; i < draws; i++)
        {
            counts[draw() - lowest]++;
        }

        AssertCounts(counts, k => mass(lowest + k));
    }

    /// <summary>Neighbours are pooled until enough is expected of each cell, and into a few hundred cells at most.</summary>
    public static void AssertCounts(double[] counts, Func<int, double> probability)
    {
        double total = counts.Sum(), enough = Math.Max(SmallestExpectedCount, counts.Length > 1000 ? total / 200 : 0);
        List<(double Seen, double Expected)> cells = [];
        double seen = 0, expected = 0;
        for (int k = 0; k < counts.Length; k++)
        {
            double p = probability(k);
            Assert.False(p == 0 && counts[k] > 0, "An impossible value was drawn.");
            (seen, expected) = (seen + counts[k], expected + total * p);
            if (expected >= enough)
            {
                cells.Add((seen, expected));
                (seen, expected) = (0, 0);
            }
        }

        cells[^1] = (cells[^1].Seen + seen, cells[^1].Expected + expected);
        Assert.True(cells.Count > 1);
        double statistic = cells.Sum(cell => Math.Pow(cell.Seen - cell.Expected, 2) / cell.Expected);
        Assert.True(
            SpecialFunctions.GammaUpperRegularized((cells.Count - 1) / 2.0, statistic / 2) > MonteCarlo.FalseAlarmRate,
            FormattableString.Invariant($"Chi-squared is {statistic:F1} on {cells.Count - 1} degrees of freedom."));
    }

    public static double NormalCdf(double z) => SpecialFunctions.Erfc(-z / Math.Sqrt(2)) / 2;
}
