using System.Globalization;

namespace Mcmc;

/// <summary>Prints rows of a summary as an aligned table.</summary>
internal static class SummaryTable
{
    private const string Undefined = "-";

    /// <summary>What <see cref="Cells"/> holds. The last is worth showing only if some column is sometimes absent.</summary>
    public static string[] Headings => ["", "mean", "sd", "5%", "median", "95%", "mcse mean", "mcse sd", "ess bulk", "ess tail", "r-hat", "present"];

    public static string Format(ColumnSummary[] rows, IReadOnlyList<string> warnings)
    {
        Range shown = Array.Exists(rows, row => row.SharePresent < 1) ? .. : ..^1;
        return TextTable.Of([Headings[shown], .. rows.Select(row => Cells(row)[shown])], warnings);
    }

    public static string[] Cells(ColumnSummary row)
    {
        // Estimates are shown to three digits of their spread, so that 1000000.52 with an sd of 0.01 does not become 1E+06.
        double spread = row.Q95 > row.Q05 ? double.MinNumber(row.Sd, row.Q95 - row.Q05) : row.Sd;
        return
        [
            row.Name, Number(row.Mean, spread, 3), Number(row.Sd, row.Sd, 3),
            Number(row.Q05, spread, 3), Number(row.Median, spread, 3), Number(row.Q95, spread, 3),
            Number(row.McseMean, row.McseMean, 2), Number(row.McseSd, row.McseSd, 2),
            Print(row.EssBulk, "F", 0), Print(row.EssTail, "F", 0), Print(row.RHat, row.RHat < 1000 ? "F" : "G", 3),
            row.SharePresent is > 0 and < 0.001 ? Print(row.SharePresent, "G", 2) : Print(row.SharePresent, "F", 3),
        ];
    }

    /// <summary>A value, to the decimal place that gives <paramref name="scale"/> so many significant digits.</summary>
    public static string Number(double value, double scale, int digits)
    {
        if (!(scale > 0 && double.IsFinite(scale) && double.IsFinite(value)))
        {
            return Print(value, "G", 6);
        }

        int decimals = digits - 1 - Exponent(scale);
        return decimals <= 7 && Math.Abs(value) < 1e9
            ? Print(value, "F", Math.Max(decimals, 0))
            : Print(value, "G", value == 0 ? 1 : Math.Clamp(Exponent(value) + 1 + decimals, digits, 17));
    }

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static string Print(double value, string format, int precision) => double.IsNaN(value)
        ? Undefined
        : value.ToString(format + precision.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
