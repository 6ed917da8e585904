using System.Text.RegularExpressions;

namespace Mcmc;

/// <summary>
/// Names as cells of plain CSV. One that a spreadsheet could take for a formula or a number, or that a reader would trim, split
/// or take for a statistic, stands between apostrophes, with its semicolons, percent signs and control characters in percent-encoding.
/// </summary>
internal static partial class CsvNames
{
    public const string StatisticSuffix = "__";

    [GeneratedRegex(@"[;\p{Cc}\u2028\u2029]")]
    private static partial Regex Breaks { get; }

    public static string CellOf(string name, string suffix = "")
    {
        bool isPlain = name.Length > 0 && char.IsLetter(name[0]) && name == name.Trim() && !IsStatistic(name) && !Breaks.IsMatch(name);
        string escaped = Breaks.Replace(name.Replace("%", "%25", StringComparison.Ordinal), match => Uri.EscapeDataString(match.Value));
        string cell = (isPlain ? name : $"'{escaped}'") + suffix;
        return cell.AsSpan().ContainsAny(',', '"') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    public static bool IsStatistic(string cell) => cell.EndsWith(StatisticSuffix, StringComparison.Ordinal);

    public static string NameOf(string cell) => (IsStatistic(cell) ? cell[..^StatisticSuffix.Length] : cell) switch
    {
        ['\'', .. var escaped, '\''] => Uri.UnescapeDataString(escaped),
        var name => name,
    };
}
