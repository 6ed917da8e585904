namespace Mcmc;

/// <summary>The usual marks of a missing value.</summary>
internal static class GapCells
{
    private static readonly HashSet<string> Anywhere = new(["", "NA", "N/A", "#N/A", "#NV", "<NA>", "NaN", "NULL"], StringComparer.OrdinalIgnoreCase);

    // Among labels, each of these may be one.
    private static readonly HashSet<string> AmongNumbers =
        new(["None", "missing", "n.a.", ".", "..", "?", "-", "--", "–", "—"], StringComparer.OrdinalIgnoreCase);

    public static bool IsUsualMark(string cell) => Anywhere.Contains(cell) || AmongNumbers.Contains(cell);

    public static bool IsMarkAmongLabels(string cell) => Anywhere.Contains(cell);
}
