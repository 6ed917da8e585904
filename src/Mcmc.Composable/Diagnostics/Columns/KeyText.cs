using System.Buffers;
using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The key of a map, or the item of a set, as it stands in the name of a column. Unlike ToString it cuts nothing short.</summary>
internal static class KeyText
{
    private const int Deepest = 16;

    private static readonly SearchValues<char> Punctuation = SearchValues.Create(",(){}\"");

    /// <summary>Null for a key that makes no name: a number that looks drawn and not chosen, or an object that shows no contents.</summary>
    public static string? Of(object? key) => key is ITuple tuple ? Join(Items(tuple), Deepest) : Of(key, Deepest, isInside: false);

    private static string? Of(object? key, int depth, bool isInside) => key switch
    {
        null => "None",
        string text => isInside && text.AsSpan().ContainsAny(Punctuation) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text,
        double number => OfReal(number, "G15"),
        float number => OfReal(number, "G7"),
        IConvertible or IFormattable => ValueText.Of(key),
        _ when depth == 0 => null,
        ITuple tuple => Enclosed("(", Join(Items(tuple), depth), ")"),
        IEnumerable items => Enclosed("{", Join(items.Cast<object?>(), depth), "}"),
        _ => OfRecord(key, depth),
    };

    /// <summary>It always has a point, so that it is never taken for a place.</summary>
    private static string? OfReal(double number, string withoutRounding)
    {
        string digits = (number + 0.0).ToString("G5", CultureInfo.InvariantCulture);
        bool isShort = Parse(digits).Equals(Parse(number.ToString(withoutRounding, CultureInfo.InvariantCulture)));
        return !isShort ? null : digits.TrimStart('-').All(char.IsAsciiDigit) ? digits + ".0" : digits;
    }

    private static string? OfRecord(object key, int depth)
    {
        if (FSharpUnion.Holding(key) is { } union)
        {
            object?[] fields = Array.ConvertAll(union.FieldsOf(key), field => field.GetValue(key));
            return fields.Length == 0 ? union.CaseOf(key) : Enclosed(union.CaseOf(key) + "(", Join(fields, depth), ")");
        }

        object?[] members = [.. Members.PublicOf(key.GetType()).Select(member => Members.Reader(member)(key))];
        string opening = key.GetType().BaseType is { IsAbstract: true } parent && parent != typeof(ValueType) ? Members.NameOf(key.GetType()) + "(" : "(";
        return members.Length == 0 && opening == "(" ? null : Enclosed(opening, Join(members, depth), ")");
    }

    private static string? Join(IEnumerable<object?> parts, int depth)
    {
        string?[] texts = [.. parts.Select(part => Of(part, depth - 1, isInside: true))];
        return texts.Contains(null) ? null : string.Join(',', texts);
    }

    private static string? Enclosed(string opening, string? text, string closing) => text is null ? null : opening + text + closing;

    private static IEnumerable<object?> Items(ITuple tuple) => Enumerable.Range(0, tuple.Length).Select(i => tuple[i]);

    private static double Parse(string digits) => double.Parse(digits, CultureInfo.InvariantCulture);
}
