using System.Globalization;
using System.Text.RegularExpressions;

namespace Mcmc;

/// <summary>The draws in one Stan CSV file, under our names.</summary>
internal sealed partial class StanChain
{
    private readonly Dictionary<string, string> _settings = new(StringComparer.OrdinalIgnoreCase);
    private readonly OrderedDictionary<string, string> _ourNames = new();

    public StanChain(string path, TableOptions options)
    {
        Path = path;
        var file = new TextFile(path, options.Encoding);
        TableSource table = TableReader.Read(file, options with { Comments = options.Comments ?? true, LastRowIsData = options.LastRowIsData ?? true });
        Dictionary<string, TableColumn> columns = ByName(table);
        ReadComments(file);
        if (_settings.GetValueOrDefault("method") is "optimize" or "diagnose" or "log_prob")
        {
            throw file.Error($"It holds the output of Stan's '{_settings["method"]}' method, which is not draws. Table.Read can read it.");
        }

        if (!_settings.ContainsKey("method") && !columns.Keys.Contains("lp__", StringComparer.OrdinalIgnoreCase))
        {
            throw file.Error("It is not Stan CSV: it has neither a column 'lp__' nor Stan's comments. Table.Read reads other tables.");
        }

        int[] rows = Enumerable.Range(0, table.Lines.Count).ToArray()[RowsOfDraws(file, table.Lines.Count)];
        foreach ((string stan, string ours) in Names([.. columns.Keys]))
        {
            if (!(StanNames.IsStatistic(stan) ? Statistics : Columns).TryAdd(ours, Array.ConvertAll(rows, columns[stan].Draw)))
            {
                throw file.Error($"Two columns stand for '{ours}'. Rename one.");
            }
        }
    }

    public string Path { get; }

    public OrderedDictionary<string, double[]> Columns { get; } = new();

    public OrderedDictionary<string, double[]> Statistics { get; } = new();

    /// <summary>Null, or a warning that the file has fewer draws than it announces.</summary>
    public string? Shortfall { get; private set; }

    public long? MaxDepth => Count("max_depth") ?? Count("max_treedepth");

    // A spreadsheet that saves the file again may quote a comment, and pad it with separators.
    [GeneratedRegex("""^[\s"]*#\s*(?<key>\w+)\s*=\s*(?<value>\w+)""")]
    private static partial Regex Setting { get; }

    [GeneratedRegex($"""^[\s"]*{StanWriter.NameComment}(?<stan>\S+) is (?<ours>[\w.~%-]*)""")]
    private static partial Regex Renaming { get; }

    private static Dictionary<string, TableColumn> ByName(TableSource table)
    {
        Dictionary<string, TableColumn> columns = [];
        foreach (TableColumn column in table.Columns.Where(column => column.Name.Length > 0))
        {
            if (!columns.TryAdd(TableColumn.Tidy(column.Name), column))
            {
                throw new InvalidDataException(Text.Invariant($"{table.Name}, row {table.HeaderRow}: Two columns both match '{column.Name}'. Rename one."));
            }
        }

        return columns;
    }

    private void ReadComments(TextFile file)
    {
        foreach (string line in file.Lines())
        {
            if (Setting.Match(line) is { Success: true } setting)
            {
                _settings.TryAdd(setting.Groups["key"].Value, setting.Groups["value"].Value);
            }
            else if (Renaming.Match(line) is { Success: true } name)
            {
                _ourNames.TryAdd(name.Groups["stan"].Value, Uri.UnescapeDataString(name.Groups["ours"].Value));
            }
        }
    }

    private IEnumerable<(string Stan, string Ours)> Names(IReadOnlyList<string> header) => StanNames.FromStan(header)
        .Select(name => (name.Stan, Ours: _ourNames.GetValueOrDefault(name.Stan, name.Ours)))
        .OrderBy(name => _ourNames.IndexOf(name.Stan) is >= 0 and int place ? place : int.MaxValue);

    private long? Count(string key)
    {
        string? text = _settings.GetValueOrDefault(key);
        return long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long count) ? count : null;
    }

    /// <summary>CmdStan says num_warmup and num_samples; rstan says warmup, and counts both in iter.</summary>
    private Range RowsOfDraws(TextFile file, int rows)
    {
        if (_settings.GetValueOrDefault("method") == "variational")
        {
            // The first row is the mean of the approximation.
            return Math.Min(1, rows)..;
        }

        long thin = Math.Max(1, Count("thin") ?? 1);
        long? warmup = Count("num_warmup") ?? Count("warmup"), steps = Count("num_samples") ?? Count("iter") - warmup;
        string? algorithm = _settings.GetValueOrDefault("algorithm") ?? _settings.GetValueOrDefault("sampler_t");
        bool savesWarmup = _settings.GetValueOrDefault("save_warmup")?.ToUpperInvariant() is "1" or "TRUE";
        bool hasWarmup = savesWarmup && !"fixed_param".Equals(algorithm, StringComparison.OrdinalIgnoreCase);
        long skipped = !hasWarmup ? 0 : (warmup + thin - 1) / thin ?? throw file.Error("It holds warm-up, but no comment 'num_warmup' says how much.");
        int first = (int)Math.Clamp(skipped, 0, rows);
        if ((steps + thin - 1) / thin is long expected && rows - first < expected)
        {
            // A run that was killed may have left its last number cut short.
            rows = Math.Max(first, file.EndsLine ? rows : rows - 1);
            Shortfall = Text.Invariant($"{Path} has {rows - first} of the {expected} draws that it announces. The run stopped early, or the file was cut.");
        }

        return first..rows;
    }
}
