namespace Mcmc;

/// <summary>R's write.table, and tables as R and pandas print them, have a first column of row names with no cell in the header.</summary>
internal static class RowNames
{
    public static bool AreUnder(TextRecord header, TextRecord[] rows, char separator)
    {
        bool isOneShort = rows.Length > 0 && rows.All(row => row.Fits(header.Extent + 1)) && rows.Any(row => row.Extent > header.Extent);
        if (!isOneShort || header.Row == 0 || header.StartsWithHash || header.Cells[0].Length == 0)
        {
            return false;
        }

        string[] names = Array.ConvertAll(rows, row => row.Cells[0]);
        if (names.Distinct().Count() < names.Length)
        {
            return false;
        }

        // Without a number the first row may as well be the header, under a title.
        bool areCounted = LabelKinds.CountFrom(1, names), startsWithData = areCounted || rows[0].HasNumber;
        if (header.StartsWithQuote && rows.All(row => row.StartsWithQuote))
        {
            return startsWithData;
        }

        // Between commas an extra cell is more likely a decimal mark, and between spaces the second word of a label.
        bool areWordsBeforeNumbers = header.Extent > 1 && rows.All(row => !CellNumber.IsNumber(row[0]) && CellNumber.IsNumber(row[1]));
        bool isNoSplitLabel = rows.All(row => CellNumber.IsNumber(row[0])) || rows.All(row => CellNumber.IsNumber(row[1]));
        bool isPrinted = header.IsIndented && rows.Any(row => !row.IsIndented) && isNoSplitLabel;
        return separator is ' ' or '\t' && startsWithData && (areCounted || areWordsBeforeNumbers || isPrinted);
    }

    /// <summary>Under a single bare name, "1 200" may be row 1, or twelve hundred.</summary>
    public static string? Doubt(TextRecord header, TextRecord[] rows, char separator, TableOptions options)
    {
        bool isBare = header is { Extent: 1, StartsWithQuote: false, IsIndented: false } && separator == ' ' && options.Separator is null;
        return isBare && rows.All(row => CellNumber.IsNumber($"{row[0]} {row[1]}"))
            ? "The spaces in the rows below may follow row names, or group thousands. Set TableOptions.Separator to ' ' for the first, or ';' for the second."
            : null;
    }
}
