using System.Globalization;
using System.Text;

namespace Mcmc;

/// <summary>Writes the chains of some draws. Names are made plain and the rest is numbers, so no cell needs quoting.</summary>
internal sealed class StanWriter
{
    /// <summary>The comment that gives our name for a column: this, Stan's name, "is", and ours in percent-encoding.</summary>
    public const string NameComment = "# column ";

    private readonly Draws _draws;
    private readonly (string Stan, string Ours)[] _header;
    private readonly int[] _lengths;
    private readonly string[] _statistics;
    private readonly double[][]? _logDensity;

    public StanWriter(Draws draws)
    {
        _draws = draws;
        _statistics = [.. draws.StatisticNames.Prepend(StanNames.LogDensity).Distinct()];
        _header = StanNames.ToStan(_statistics, draws.ColumnNames.Distinct());
        _lengths = Array.ConvertAll(draws.Column(draws.ColumnNames[0]), chain => chain.Length);
        _logDensity = draws.StatisticNames.Contains(StanNames.LogDensity) ? draws.Statistic(StanNames.LogDensity) : draws.EvaluateLogDensity();
    }

    public int Chains => _lengths.Length;

    /// <summary>Draws come by column and go by row. They are turned in batches of <paramref name="mostValues"/>, since they may not fit in memory.</summary>
    public void Write(IReadOnlyList<Stream> files, int mostValues = 1 << 25)
    {
        StreamWriter[] writers = [.. files.Select(file => new StreamWriter(file, new UTF8Encoding(false), 1 << 15, leaveOpen: true) { NewLine = "\n" })];
        string names = NameComments();
        for (int chain = 0; chain < Chains; chain++)
        {
            // rstan warns if no comment speaks of the time.
            writers[chain].WriteLine(Settings(chain) + names + "# Elapsed Time: not recorded\n" + string.Join(',', _header.Select(name => name.Stan)));
        }

        int batchRows = Math.Max(1, mostValues / Chains / _header.Length);
        for (long first = 0; first < _lengths.Max(); first += batchRows)
        {
            double[][][] batch = [.. _header.Select(name => Slice(Values(name), (int)first, batchRows))];
            for (int chain = 0; chain < Chains; chain++)
            {
                WriteRows([.. batch.Select(column => column[chain])], writers[chain]);
            }
        }

        Array.ForEach(writers, writer => writer.Flush());
    }

    private static double[][] Slice(double[][] chains, int first, int count) =>
        Array.ConvertAll(chains, chain => first == 0 && chain.Length <= count ? chain : [.. chain.Skip(first).Take(count)]);

    private static void WriteRows(double[][] columns, StreamWriter writer)
    {
        Span<char> digits = stackalloc char[32];
        for (int row = 0; row < columns[0].Length; row++)
        {
            for (int column = 0; column < columns.Length; column++)
            {
                // The default format is the shortest that reads back as the same double.
                double value = columns[column][row];
                value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
                writer.Write(double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf") : digits[..length]);
                writer.Write(column == columns.Length - 1 ? '\n' : ',');
            }
        }
    }

    private double[][] Values((string Stan, string Ours) name) =>
        !StanNames.IsStatistic(name.Stan) ? _draws.Column(name.Ours)
        : name.Ours != StanNames.LogDensity ? _draws.Statistic(name.Ours)
        : _logDensity ?? Array.ConvertAll(_lengths, length => Enumerable.Repeat(double.NaN, length).ToArray());

    /// <summary>What rstan and ArviZ need in order to count the rows. Draws that no run made count as unthinned, with no warm-up.</summary>
    private string Settings(int chain)
    {
        RunOptions? run = _draws.KnownOptions;
        long steps = run is null ? _lengths[chain] : (long)run.Draws * run.Thin;
        return Text.Invariant($"# sampler_t = Mcmc\n# method = sample\n# num_samples = {steps}\n# num_warmup = {run?.Warmup ?? 0}\n")
            + Text.Invariant($"# save_warmup = 0\n# thin = {run?.Thin ?? 1}\n# id = {chain + 1}\n")
            + (run is null ? "" : Text.Invariant($"# seed = {run.Seed}\n"));
    }

    /// <summary>Empty if the header alone gives back our names, and the columns in their order.</summary>
    private string NameComments()
    {
        Dictionary<string, string> stanOf = _header.Where(name => !StanNames.IsStatistic(name.Stan)).ToDictionary(name => name.Ours, name => name.Stan);
        (string Stan, string Ours)[] wanted =
            [.. _header.Where(name => StanNames.IsStatistic(name.Stan)), .. _draws.ColumnNames.Distinct().Select(name => (stanOf[name], name))];
        return StanNames.FromStan(_header.Select(name => name.Stan)).SequenceEqual(wanted)
            ? ""
            : string.Concat(wanted.Select(name => $"{NameComment}{name.Stan} is {Uri.EscapeDataString(name.Ours)}\n"));
    }
}
