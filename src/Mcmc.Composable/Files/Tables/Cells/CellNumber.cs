using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Mcmc;

/// <summary>What a cell is worth if the decimal mark is a point, and if it is a comma. Null means that it is then no number.</summary>
/// <param name="WithPoint">The value with a decimal point.</param>
/// <param name="WithComma">The value with a decimal comma.</param>
/// <param name="Unit">A percent sign, a currency, or empty.</param>
internal readonly partial record struct CellNumber(double? WithPoint, double? WithComma, string Unit = "")
{
    public const string Percent = "%";

    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const string Currency = @"[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|SEK|NOK|DKK|PLN|CZK|BRL|kr\.?|zł|Kč";

    private static readonly SearchValues<char> Marks = SearchValues.Create(".,'\u2019 \u00A0\u2009\u202F");

    public bool Exists => WithPoint is not null || WithComma is not null;

    /// <summary>Like 1,234: a number either way, but not the same one.</summary>
    public bool IsAmbiguous => WithPoint is double point && WithComma is double comma && !point.Equals(comma);

    /// <summary>The decimal mark that the cell proves, if any.</summary>
    public char? Evidence => WithPoint.HasValue == WithComma.HasValue ? null : WithPoint.HasValue ? '.' : ',';

    [GeneratedRegex($@"(?<=^[-+(]?)\s*(?<unit>{Currency})\s*|\s*(?<unit>{Currency}|%)(?=\)?$)")]
    private static partial Regex UnitAtAnEnd { get; }

    // Threes, or India's twos before a last three.
    [GeneratedRegex(@"^[-+]?(?:[1-9][0-9]{0,2}(?<mark>[^0-9])[0-9]{3}(?:\k<mark>[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})$")]
    private static partial Regex GroupedThousands { get; }

    public static bool IsNumber(string cell) => Of(cell).Exists;

    /// <summary>Whether most of the cells that are not gaps are numbers.</summary>
    public static bool AreMost(IEnumerable<string> cells) => cells.Where(cell => !GapCells.IsUsualMark(cell)).Sum(cell => IsNumber(cell) ? 1 : -1) > 0;

    public static CellNumber Of(string cell)
    {
        cell = cell.Replace('\u2212', '-');
        if (!cell.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return new(Word(cell), Word(cell));
        }

        return Bare(cell, exponent: "") is { Exists: true } bare ? bare : WithUnit(cell);
    }

    /// <summary>1 for a yes and 0 for a no. These are no numbers by themselves, since T or N may as well be a label.</summary>
    public static double? Answer(string cell) => cell.ToUpperInvariant() switch
    {
        "YES" or "Y" or "T" or "TRUE" or "JA" or "WAHR" or "OUI" or "VRAI" => 1,
        "NO" or "N" or "F" or "FALSE" or "NEIN" or "FALSCH" or "NON" or "FAUX" => 0,
        _ => null,
    };

    /// <summary>Reads the likes of -1234.5 and 1.2e-3 without making a string.</summary>
    public static bool TryPlain(ReadOnlySpan<byte> utf8, out double value) =>
        double.TryParse(utf8, Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static double? Word(string cell) => cell.ToUpperInvariant() switch
    {
        "INF" or "+INF" or "INFINITY" or "+INFINITY" or "∞" => double.PositiveInfinity,
        "-INF" or "-INFINITY" or "-∞" => double.NegativeInfinity,
        "NAN" or "+NAN" or "-NAN" => double.NaN,
        "TRUE" => 1,
        "FALSE" => 0,
        _ => null,
    };

    private static CellNumber WithUnit(string cell)
    {
        if (UnitAtAnEnd.Match(cell) is not { Success: true } match)
        {
            return new(null, null);
        }

        // Accountants put a debit in brackets. An exponent shifts a percentage exactly, where a division would round again.
        string unit = match.Groups["unit"].Value, rest = cell.Remove(match.Index, match.Length);
        CellNumber number = Bare(rest is ['(', .. var debit, ')'] ? "-" + debit.Trim() : rest, unit == Percent ? "e-2" : "") with { Unit = unit };

        // Where these signs lead, a comma groups thousands.
        bool isEnglish = match.Index <= 1 && unit is "$" or "US$" or "£" or "¥" or "₹";
        return isEnglish && number.IsAmbiguous && rest.Contains(',', StringComparison.Ordinal) ? number with { WithComma = null } : number;
    }

    private static CellNumber Bare(string cell, string exponent)
    {
        if (cell.AsSpan().ContainsAny(Marks))
        {
            return new(Parse(cell, '.', exponent), Parse(cell, ',', exponent));
        }

        double? value = Digits(cell + exponent);
        return new(value, value);
    }

    private static double? Parse(string cell, char decimalMark, string exponent)
    {
        int end = cell.IndexOf(decimalMark, StringComparison.Ordinal) is >= 0 and int at ? at : cell.Length;
        string whole = cell[..end], fraction = cell[end..].Replace(decimalMark, '.');
        int group = whole.AsSpan().IndexOfAny(Marks);
        return group < 0 ? Digits(whole + fraction + exponent)
            : GroupedThousands.IsMatch(whole) ? Digits(whole.Replace(whole[group].ToString(), "", StringComparison.Ordinal) + fraction + exponent)
            : null;
    }

    /// <summary>A number too large for a double is refused, where double.Parse would give infinity.</summary>
    private static double? Digits(string text) =>
        double.TryParse(text, Plain, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
}
