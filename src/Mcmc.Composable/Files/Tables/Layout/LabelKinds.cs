using System.Text.RegularExpressions;

namespace Mcmc;

/// <summary>How a label compares with the others of its column.</summary>
internal enum LabelLikeness
{
    Like,
    Unknown,
    Unlike,
}

/// <summary>Patterns in a column of labels.</summary>
internal static partial class LabelKinds
{
    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    /// <summary>Groups repeat, and codes such as a, b, c or plot 1, plot 2 share a pattern. Names that are all different show nothing.</summary>
    public static LabelLikeness Likeness(string label, IReadOnlyList<string> others)
    {
        HashSet<string> distinct = [.. others];
        HashSet<string> patterns = [.. distinct.Select(PatternOf)];
        if (distinct.Contains(label) || patterns.Contains(PatternOf(label)))
        {
            return LabelLikeness.Like;
        }

        bool areAlike = others.Count > 1 && 2 * patterns.Count <= others.Count;
        return areAlike ? LabelLikeness.Unlike : LabelLikeness.Unknown;
    }

    /// <summary>Whether the cells count up by one from <paramref name="first"/>.</summary>
    public static bool CountFrom(int first, IEnumerable<string> cells) => cells.Index().All(cell => cell.Item == Text.Invariant($"{first + cell.Index}"));

    private static string PatternOf(string label) =>
        label is [char letter] && char.IsAsciiLetter(letter) ? (char.IsUpper(letter) ? "A" : "a") : Digits.Replace(label, "0");
}
