namespace Mcmc;

/// <summary>Prints cells in aligned columns: the first to the left, and the others to the right.</summary>
internal static class TextTable
{
    public static string Of(IReadOnlyList<string[]> lines, IReadOnlyList<string> warnings)
    {
        int[] widths = [.. lines[0].Select((_, column) => lines.Max(line => line[column].Length))];
        string Align(string[] line) => string.Concat(line.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column] + 2)));
        IEnumerable<string> below = warnings.Count == 0 ? [] : warnings.Select(warning => "Warning: " + warning).Prepend("");
        return string.Join(Environment.NewLine, lines.Select(Align).Concat(below));
    }
}
