using System.Globalization;

namespace Mcmc;

/// <summary>Writes draws as rows of numbers. They come by column, and may not fit in memory, so they are turned in batches.</summary>
internal static class DrawRows
{
    public const int UsualBatch = 1 << 25;

    /// <summary>The draws of each chain, which a file must have a column to hold.</summary>
    public static int[] Lengths(Draws draws) => draws.ColumnNames.Count > 0
        ? Array.ConvertAll(draws.Column(draws.ColumnNames[0]), chain => chain.Length)
        : throw new ArgumentException("draws has no column to write: there are no draws, or they hold no numbers.", nameof(draws));

    /// <param name="columns">Each gives its column as [chain][draw], and is asked once for each batch.</param>
    /// <param name="lengths">The draws of each chain.</param>
    /// <param name="writers">Where each chain goes, or null to leave it out.</param>
    /// <param name="mostValues">The numbers in a batch.</param>
    public static void Write(Func<double[][]>[] columns, int[] lengths, TextWriter?[] writers, int mostValues = UsualBatch)
    {
        int[] chains = [.. Enumerable.Range(0, writers.Length).Where(chain => writers[chain] is not null)];
        int batchRows = Math.Max(1, mostValues / chains.Length / columns.Length);
        for (long first = 0; first < chains.Max(chain => lengths[chain]); first += batchRows)
        {
            double[][] Batch(double[][] column) => Array.ConvertAll(chains, chain => Slice(column[chain], (int)first, batchRows));
            double[][][] batch = Array.ConvertAll(columns, column => Batch(column()));
            for (int i = 0; i < chains.Length; i++)
            {
                WriteRows(Array.ConvertAll(batch, column => column[i]), writers[chains[i]]!);
            }
        }
    }

    /// <summary>The shortest form that reads back as the same double, with infinity as Stan, R and pandas all read it.</summary>
    public static void WriteNumber(double value, TextWriter writer)
    {
        Span<char> digits = stackalloc char[32];
        value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        writer.Write(double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf") : digits[..length]);
    }

    private static double[] Slice(double[] chain, int first, int count) => first == 0 && chain.Length <= count ? chain : [.. chain.Skip(first).Take(count)];

    private static void WriteRows(double[][] columns, TextWriter writer)
    {
        for (int row = 0; row < columns[0].Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                WriteNumber(columns[column][row], writer);
                writer.Write(column == columns.Length - 1 ? '\n' : ',');
            }
        }
    }
}
