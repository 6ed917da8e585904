namespace Mcmc;

/// <summary>Short lists of column names for messages.</summary>
internal static class ColumnNames
{
    /// <summary>"a", "a and b", or "a, b, c and 397 more".</summary>
    public static string List(IReadOnlyList<string> names, int most) =>
        names.Count > most ? Text.Invariant($"{string.Join(", ", names.Take(most))} and {names.Count - most} more")
        : names.Count > 1 ? $"{string.Join(", ", names.Take(names.Count - 1))} and {names[^1]}"
        : string.Concat(names);

    /// <summary>A sentence that gives the columns, those that begin most like the wanted name first.</summary>
    public static string Suggest(string wanted, IReadOnlyList<string> names)
    {
        string upper = wanted.Trim().ToUpperInvariant();
        string[] nearestFirst = [.. names.OrderByDescending(name => name.ToUpperInvariant().AsSpan().CommonPrefixLength(upper)).Select(name => $"'{name}'")];
        return names.Count == 0 ? "It has none at all." : $"It has {List(nearestFirst, 10)}.";
    }
}
