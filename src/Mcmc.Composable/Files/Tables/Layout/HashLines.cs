namespace Mcmc;

/// <summary>Tells a comment from a row whose label starts with #. What could be either is refused.</summary>
internal sealed class HashLines(TextFile file, TableLayout layout, bool? areComments)
{
    private bool[] IsNumeric => field ??= [.. Enumerable.Range(0, layout.Width).Select(i => CellNumber.AreMost(layout.Body.Select(row => row[i])))];

    public bool IsComment(TextRecord record)
    {
        string first = record.Cells[0];
        bool fits = record.Fits(layout.Width);
        if (areComments == false || (IsSpreadsheetError(first) && (areComments is null || fits)))
        {
            return false;
        }

        string text = first.TrimStart('#');
        bool isSpaced = text.Length == 0 ? record.Filled == 1 || layout.Separator == ' ' : char.IsWhiteSpace(text[0]);
        if (areComments == true || !fits || HasWordsForNumbers(record) || (isSpaced && (IsNumeric[0] || text.Length == 0 || IsPadded(record))))
        {
            return true;
        }

        // In a file that has comments, or beside the same label without its #, it may be a row that was commented out.
        bool mayBeStruckOut = layout.HasComments || IsNumeric[0] || layout.Body.Any(row => row[0] == text.Trim());
        bool isRow = !isSpaced || record.Cells.Skip(1).Any(CellNumber.IsNumber);
        return isRow && !mayBeStruckOut
            ? false
            : throw file.Error(record.Row, $"It starts with '{first}', so it may be a comment or a row of data. Set TableOptions.Comments to true or false.");
    }

    /// <summary>Such as #N/A, or the #NAME? that a spreadsheet makes of -inf.</summary>
    private static bool IsSpreadsheetError(string cell) => cell.StartsWith("#N/A", StringComparison.Ordinal)
        || cell is "#NV" or ['#', >= 'A' and <= 'Z', .., >= 'A' and <= 'Z' or '0', '!' or '?'];

    /// <summary>A spreadsheet that saves a comment fills its line with separators.</summary>
    private bool IsPadded(TextRecord record) => record.Filled == 1 && layout.Width > 1;

    /// <summary>Whether the line has a word, and no number, in the other columns that hold numbers.</summary>
    private bool HasWordsForNumbers(TextRecord record)
    {
        string[] cells = [.. Enumerable.Range(1, layout.Width - 1).Where(i => IsNumeric[i]).Select(i => record[i])];
        return !cells.All(GapCells.IsUsualMark) && !cells.Any(CellNumber.IsNumber);
    }
}
