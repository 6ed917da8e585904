using System.Buffers;
using System.Globalization;

namespace Mcmc;

/// <summary>What a cell is worth if the decimal mark is a point, and if it is a comma. Null means that it is then no number.</summary>
internal readonly record struct CellNumber(double? WithPoint, double? WithComma)
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly SearchValues<char> Marks = SearchValues.Create(".,'\u2019 \u00A0\u2009\u202F");

    /// <summary>Like 1,234: a number either way, but not the same one.</summary>
    public bool IsAmbiguous => WithPoint is double point && WithComma is double comma && !point.Equals(comma);

    /// <summary>The decimal mark that the cell proves, if any.</summary>
    public char? Evidence => WithPoint.HasValue == WithComma.HasValue ? null : WithPoint.HasValue ? '.' : ',';

    public static bool IsNumber(string cell) => Of(cell) is not (null, null);

    public static CellNumber Of(string cell)
    {
        cell = cell.Replace('\u2212', '-');
        if (cell.AsSpan().ContainsAny(Marks))
        {
            return new(Parse(cell, '.'), Parse(cell, ','));
        }

        double? value = Digits(cell) ?? Word(cell);
        return new(value, value);
    }

    /// <summary>Reads the likes of -1234.5 and 1.2e-3 without making a string.</summary>
    public static bool TryPlain(ReadOnlySpan<byte> utf8, out double value) =>
        double.TryParse(utf8, Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>A number too large for a double is refused, where double.Parse would give infinity.</summary>
    private static double? Digits(string text) =>
        double.TryParse(text, Plain, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private static double? Word(string cell) => cell.ToUpperInvariant() switch
    {
        "INF" or "+INF" or "INFINITY" or "+INFINITY" or "∞" => double.PositiveInfinity,
        "-INF" or "-INFINITY" or "-∞" => double.NegativeInfinity,
        "NAN" or "+NAN" or "-NAN" => double.NaN,
        "TRUE" => 1,
        "FALSE" => 0,
        _ => null,
    };

    private static double? Parse(string cell, char decimalMark)
    {
        int firstMark = cell.AsSpan().IndexOfAny(Marks);
        string? plain = cell[firstMark] == decimalMark ? cell : WithoutGroups(cell, firstMark, decimalMark);
        return plain is null ? null : Digits(plain.Replace(decimalMark, '.'));
    }

    /// <summary>Removes the marks between thousands, which must stand exactly every three digits.</summary>
    private static string? WithoutGroups(string cell, int firstMark, char decimalMark)
    {
        ReadOnlySpan<char> lead = cell.AsSpan(0, firstMark).TrimStart("+-"), rest = cell.AsSpan(firstMark);
        while (rest.Length >= 4 && rest[0] == cell[firstMark] && !rest[1..4].ContainsAnyExceptInRange('0', '9'))
        {
            rest = rest[4..];
        }

        return lead is [not '0', ..] and { Length: <= 3 } && (rest.IsEmpty || (rest[0] == decimalMark && !rest.Contains(cell[firstMark])))
            ? cell.Replace(cell[firstMark].ToString(), "", StringComparison.Ordinal)
            : null;
    }
}
