namespace Mcmc;

/// <summary>Tries each way to split a file, and takes the one under which most rows agree with the header.</summary>
internal static class LayoutFinder
{
    // On a tie the comma comes last, because it is also a decimal mark and common in text.
    private const string Separators = "\t;|,";

    // ASCII's unit separator, which no table uses: each line is then one cell.
    private const char NoSeparator = '\u001F';

    public static TableLayout Find(TextFile file, TableOptions options)
    {
        char? given = options.Separator ?? DeclaredSeparator(file);
        TableLayout? Delimited(char separator) => TableLayout.Of(DelimitedText.Read(file, separator), separator, options);

        TableLayout? best = given is { } known ? Delimited(known) : Best(Separators.Select(Delimited).Where(layout => layout is { Splits: true }));
        if (given is ' ' || (given is null && best is not { IsBeyondDoubt: true }))
        {
            IEnumerable<TableLayout?> spaced = SpacedText.Readings(file, options.HeaderRow ?? 1).Select(records => TableLayout.Of(records, ' ', options));

            // Of two readings with which all rows agree, one may give the numbers of printed rows a name, or leave two numbers in a cell.
            spaced = spaced.OrderByDescending(HasRowNumbers).ThenByDescending(CountNumbers);
            best = Best(given is ' ' ? spaced.Append(best) : spaced.Where(IsPlausible).Prepend(best));
        }

        best ??= Delimited(given ?? NoSeparator) ?? throw NoHeader(file, options);
        return best.Doubt is { } doubt ? throw file.Error(best.Header.Row, doubt) : best;
    }

    private static TableLayout? Best(IEnumerable<TableLayout?> layouts) => layouts.OfType<TableLayout>().MaxBy(layout => layout.Agreeing);

    private static bool HasRowNumbers(TableLayout? layout) =>
        layout is { Names: ["", _, _, ..] } && LabelKinds.CountFrom(layout.Body is [{ Cells: ["0", ..] }, ..] ? 0 : 1, layout.Body.Select(row => row[0]));

    private static int CountNumbers(TableLayout? layout) => layout?.Body.Sum(record => record.Cells.Count(CellNumber.IsNumber)) ?? 0;

    /// <summary>Spaces also stand within the cells of a single column. They separate only if most rows agree, and are not mere words.</summary>
    private static bool IsPlausible(TableLayout? layout) => layout is { Width: > 1 }
        && 2 * layout.Body.Count(record => record.Fits(layout.Width)) > layout.Body.Length
        && layout.Body.Any(record => record.HasNumber || record.StartsWithQuote);

    private static InvalidDataException NoHeader(TextFile file, TableOptions options) => options.HeaderRow is int row
        ? file.Error(row, "TableOptions.HeaderRow points here, but there are no column names.")
        : file.Error("It is empty, or holds only comments and blank rows. If lines that start with # are data, set TableOptions.Comments to false.");

    /// <summary>Excel's first line "sep=;".</summary>
    private static char? DeclaredSeparator(TextFile file) =>
        file.Lines().FirstOrDefault()?.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char separator] && TableOptions.CanSeparate(separator)
            ? separator
            : null;
}
