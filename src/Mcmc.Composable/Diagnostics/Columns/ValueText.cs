using System.Globalization;

namespace Mcmc;

/// <summary>A program's value as a label or a cell, the same in every culture. No digit is lost, and a missing value is empty.</summary>
internal static class ValueText
{
    private const string Instant = "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", Day = "yyyy-MM-dd";

    public static string Of(object? value) => value switch
    {
        null or DBNull or double.NaN or float.NaN => "",
        string text => text.Trim(),
        DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? Day : Instant, CultureInfo.InvariantCulture),
        DateTimeOffset time => Of(time.UtcDateTime),
        DateOnly day => day.ToString(Day, CultureInfo.InvariantCulture),
        IFormattable other => other.ToString(null, CultureInfo.InvariantCulture),
        _ => FSharpUnion.Holding(value) is { } union ? OfCase(value, union) : Text.Of(value),
    };

    /// <summary>An option or a wrapper is its contents, and a case with no fields is its name.</summary>
    private static string OfCase(object value, FSharpUnion union) => union.FieldsOf(value) switch
    {
        [] => union.IsOption ? "" : union.CaseOf(value),
        [var only] when union.IsWrapper => Of(only.GetValue(value)),
        _ => Text.Of(value),
    };
}
