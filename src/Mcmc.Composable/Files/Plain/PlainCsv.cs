using System.Text;

namespace Mcmc;

/// <summary>Draws and summaries as one plain CSV file each, for spreadsheets, R and pandas. No digit is lost, and no name is a formula.</summary>
public static class PlainCsv
{
    internal const string Chain = ".chain", Iteration = ".iteration";

    private static readonly (string Heading, Func<ColumnSummary, double> Read)[] Figures =
    [
        ("mean", row => row.Mean), ("sd", row => row.Sd), ("q5", row => row.Q05), ("median", row => row.Median), ("q95", row => row.Q95),
        ("mcse_mean", row => row.McseMean), ("mcse_sd", row => row.McseSd), ("ess_bulk", row => row.EssBulk), ("ess_tail", row => row.EssTail),
        ("rhat", row => row.RHat), ("present", row => row.SharePresent),
    ];

    /// <summary>Writes a row for each draw: <c>.chain</c> and <c>.iteration</c> from 1, the columns, and statistics that end in <c>__</c>.</summary>
    /// <exception cref="ArgumentException">The draws have no column.</exception>
    /// <exception cref="IOException">The file cannot be written. An earlier one is then left as it was.</exception>
    public static void Write(Draws draws, string path)
    {
        ArgumentNullException.ThrowIfNull(draws);
        int[] lengths = DrawRows.Lengths(draws);
        double[][] Counted(Func<int, int, int> count) => [.. lengths.Select((length, chain) => Vec.Init(length, row => 1.0 + count(chain, row)).ToArray())];
        (string Cell, Func<double[][]> Read)[] columns =
        [
            (Chain, () => Counted((chain, _) => chain)),
            (Iteration, () => Counted((_, row) => row)),
            .. draws.ColumnNames.Distinct().Select(name => (CsvNames.CellOf(name), new Func<double[][]>(() => draws.Column(name)))),
            .. draws.StatisticNames.Select(name => (CsvNames.CellOf(name, CsvNames.StatisticSuffix), new Func<double[][]>(() => draws.Statistic(name)))),
        ];
        Write(path, draws.ColumnNames, writer =>
        {
            writer.Write(string.Join(',', columns.Select(column => column.Cell)) + "\n");
            for (int chain = 0; chain < lengths.Length; chain++)
            {
                var writers = new TextWriter?[lengths.Length];
                writers[chain] = writer;
                DrawRows.Write(Array.ConvertAll(columns, column => column.Read), lengths, writers);
            }
        });
    }

    /// <summary>Writes a row for each row of a summary, which <see cref="Table.Read"/> reads. The warnings are not written.</summary>
    /// <exception cref="IOException">The file cannot be written. An earlier one is then left as it was.</exception>
    public static void Write(Summary summary, string path)
    {
        ArgumentNullException.ThrowIfNull(summary);
        Write(path, summary.Select(row => row.Name), writer =>
        {
            writer.Write($"variable,{string.Join(',', Figures.Select(figure => figure.Heading))}\n");
            foreach (ColumnSummary row in summary)
            {
                writer.Write(CsvNames.CellOf(row.Name));
                foreach ((_, Func<ColumnSummary, double> read) in Figures)
                {
                    writer.Write(',');
                    DrawRows.WriteNumber(read(row), writer);
                }

                writer.Write('\n');
            }
        });
    }

    /// <summary>Reads draws from a file of at most 256 MiB. Without a column <c>.chain</c> or <c>chain</c> they are one chain.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Needed only for a file that was saved again in an ambiguous form.</param>
    /// <exception cref="InvalidDataException">The file is not a table of numbers, or two columns have one name.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static Draws Read(string path, TableOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return new PlainDraws(TableReader.Read(new TextFile(path, options?.Encoding), options ?? new()));
    }

    private static void Write(string path, IEnumerable<string> names, Action<TextWriter> write)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);

        // Excel takes a file for UTF-8 only by its byte-order mark.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !names.All(name => Ascii.IsValid(name)));
        WholeFiles.Write([path], files =>
        {
            var writer = new StreamWriter(files[0], encoding, 1 << 15, leaveOpen: true);
            write(writer);
            writer.Flush();
        });
    }
}
