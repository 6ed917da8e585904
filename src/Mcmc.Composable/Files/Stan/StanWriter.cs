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
        (_draws, _lengths) = (draws, DrawRows.Lengths(draws));
        _statistics = [.. draws.StatisticNames.Prepend(StanNames.LogDensity).Distinct()];
        _header = StanNames.ToStan(_statistics, draws.ColumnNames.Distinct());
        _logDensity = draws.StatisticNames.Contains(StanNames.LogDensity) ? draws.Statistic(StanNames.LogDensity) : draws.EvaluateLogDensity();
    }

    public int Chains => _lengths.Length;

    public void Write(IReadOnlyList<Stream> files, int mostValues = DrawRows.UsualBatch)
    {
        StreamWriter[] writers = [.. files.Select(file => new StreamWriter(file, new UTF8Encoding(false), 1 << 15, leaveOpen: true))];
        var comments = new StanComments(_draws, _lengths);
        string names = NameComments(), header = string.Join(',', _header.Select(name => name.Stan));
        for (int chain = 0; chain < Chains; chain++)
        {
            writers[chain].Write($"{comments.Settings(chain)}{names}{header}\n{comments.Adaptation(chain)}");
        }

        DrawRows.Write([.. _header.Select(name => new Func<double[][]>(() => Values(name)))], _lengths, writers, mostValues);
        foreach (StreamWriter writer in writers)
        {
            writer.Write(StanComments.Timing);
            writer.Flush();
        }
    }

    private double[][] Values((string Stan, string Ours) name) =>
        !StanNames.IsStatistic(name.Stan) ? _draws.Column(name.Ours)
        : name.Ours != StanNames.LogDensity ? _draws.Statistic(name.Ours)
        : _logDensity ?? Array.ConvertAll(_lengths, length => Enumerable.Repeat(double.NaN, length).ToArray());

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
