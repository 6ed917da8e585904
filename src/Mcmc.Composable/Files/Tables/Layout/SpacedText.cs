using System.Text.RegularExpressions;

namespace Mcmc;

/// <summary>Splits a file whose cells are set apart by spaces.</summary>
internal static partial class SpacedText
{
    // R writes a quotation mark inside a cell as \", and others double it.
    private const string Quoted = """
        "(?:\\"|""|[^"])*"(?![^ \t])
        """;

    [GeneratedRegex(Quoted + @"|[^ \t]+")]
    private static partial Regex Word { get; }

    [GeneratedRegex(Quoted + @"|[^ \t]+(?: [^ \t]+)*")]
    private static partial Regex Phrase { get; }

    /// <summary>The ways to split it, from the likeliest: at every space, at two or more, and where all lines have one.</summary>
    public static IEnumerable<IEnumerable<TextRecord>> Readings(TextFile file, int firstRow)
    {
        yield return Read(file, line => CellsOf(line, Word));
        yield return Read(file, line => CellsOf(line, Phrase));

        IEnumerable<string> lines = file.Lines().Skip(firstRow - 1).Where(line => line.TrimStart() is not ("" or ['#', ..]));
        if (AlignedColumns.Find(lines) is { } columns)
        {
            yield return Read(file, line => line.TrimStart().StartsWith('#') ? CellsOf(line, Word) : columns.CellsOf(line));
        }
    }

    private static IEnumerable<TextRecord> Read(TextFile file, Func<string, string[]> split)
    {
        foreach ((int index, string line) in file.Lines().Index().Where(each => !string.IsNullOrWhiteSpace(each.Item)))
        {
            char first = line.AsSpan().TrimStart()[0];
            yield return new(index + 1, split(line)) { StartsWithHash = first == '#', StartsWithQuote = first == '"', IsIndented = line[0] != first };
        }
    }

    private static string[] CellsOf(string line, Regex cell)
    {
        List<string> cells = [];
        foreach (ValueMatch match in cell.EnumerateMatches(line))
        {
            cells.Add(Unquoted(line.Substring(match.Index, match.Length)).Trim());
        }

        return [.. cells];
    }

    private static string Unquoted(string cell) => cell is ['"', .. var inner, '"']
        ? inner.Replace("\\\"", "\"", StringComparison.Ordinal).Replace("\"\"", "\"", StringComparison.Ordinal)
        : cell;
}
