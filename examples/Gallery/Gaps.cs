using Mcmc;

namespace Gallery;

/// <summary>Tables with NaN for their missing entries, for the two imputation examples.</summary>
internal static class Gaps
{
    /// <summary>Hides a quarter of the entries at random.</summary>
    public static Mat Make(Mat table, Rng rng) => Mat.Init(table.Rows, table.Columns, (i, j) => rng.Bernoulli(0.25) ? double.NaN : table[i, j]);

    public static Mat WithZeros(Mat seen) => Mat.Init(seen.Rows, seen.Columns, (i, j) => double.IsNaN(seen[i, j]) ? 0 : seen[i, j]);

    public static bool Agree(Mat seen, Mat table) => Enumerable.Range(0, seen.Span.Length).All(at => double.IsNaN(seen.Span[at]) || seen.Span[at] == table.Span[at]);

    /// <summary>Compares the draws for each gap with the value that was hidden.</summary>
    public static Scores Score(Mat truth, Mat seen, Mat[] draws)
    {
        int[] gaps = [.. Enumerable.Range(0, seen.Span.Length).Where(at => double.IsNaN(seen.Span[at]))];
        double[] columnMeans = [.. Enumerable.Range(0, seen.Columns).Select(j => Vec.Init(seen.Rows, i => seen[i, j]).Where(double.IsFinite).Average())];
        double Error(Func<int, double> guess) => Math.Sqrt(gaps.Average(at => Math.Pow(guess(at) - truth.Span[at], 2)));
        return new(
            gaps.Length,
            Error(at => draws.Average(table => table.Span[at])),
            Error(at => columnMeans[at % seen.Columns]),
            gaps.Average(at => draws.Average(table => table.Span[at] < truth.Span[at] ? 1 : 0) is > 0.05 and < 0.95 ? 1 : 0));
    }

    internal sealed record Scores(int Count, double Error, double ColumnMeanError, double Coverage)
    {
        public override string ToString() => FormattableString.Invariant(
            $"{Count} gaps: root mean square error {Error:F2}, against {ColumnMeanError:F2} for column means.\nThe 90% intervals hold {100 * Coverage:F0}% of the hidden values.");
    }
}
