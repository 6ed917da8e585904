using System.Globalization;

namespace Mcmc;

/// <summary>Text for messages that reads the same in every culture.</summary>
internal static class Text
{
    public static string Invariant(FormattableString text) => FormattableString.Invariant(text);

    /// <summary>Prints any value. A record prints its numbers in the current culture, so that is switched meanwhile.</summary>
    public static string Of<T>(T value)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return value?.ToString() ?? "null";
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
