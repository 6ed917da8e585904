using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Text for messages that reads the same in every culture.</summary>
internal static class Text
{
    private const int Depth = 4;

    public static string Invariant(FormattableString text) => FormattableString.Invariant(text);

    /// <summary>Prints any value. A record prints its numbers in the current culture, so that is switched meanwhile.</summary>
    public static string Of<T>(T value)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return WithElements(value, Depth);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    /// <summary>An array or a list prints as the name of its type, even inside a record or a tuple. Its elements are put in that place.</summary>
    private static string WithElements(object? value, int depth)
    {
        string text = value?.ToString() ?? "null";
        bool mayNameType = text.Contains("[]", StringComparison.Ordinal) || text.Contains("[,", StringComparison.Ordinal) || text.Contains('`');
        if (!mayNameType || depth == 0 || value is null or string)
        {
            return text;
        }

        if (value is IEnumerable items)
        {
            return text == value.GetType().ToString() ? Vec.From(items.Cast<object?>().Select(item => WithElements(item, depth - 1))).ToString() : text;
        }

        int done = 0;
        foreach (object? part in PartsOf(value))
        {
            if (part?.ToString() is { Length: > 0 } plain && text.IndexOf(plain, done, StringComparison.Ordinal) is >= 0 and var at)
            {
                string full = WithElements(part, depth - 1);
                (text, done) = full == plain ? (text, done) : (text[..at] + full + text[(at + plain.Length)..], at + full.Length);
            }
        }

        return text;
    }

    private static IEnumerable<object?> PartsOf(object value) => value is ITuple tuple
        ? Enumerable.Range(0, tuple.Length).Select(index => tuple[index])
        : value.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Select(field => field.GetValue(value));
}
