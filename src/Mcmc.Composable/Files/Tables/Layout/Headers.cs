using System.Globalization;

namespace Mcmc;

/// <summary>Tells a header from a title, a comment and a row of data.</summary>
internal static class Headers
{
    private static readonly string[] UsualFirstNames = ["ID", "NAME", "SUBJECT", "PARTICIPANT", "PERSON", "ITEM", "SAMPLE", "GROUP", "SITE", "TIME"];

    /// <summary>Titles are narrower than the table, so the header is the first record as full as a typical one.</summary>
    public static TextRecord BelowTitles(TextRecord[] sample, char separator)
    {
        int[] filled = [.. sample[(sample.Length / 2)..].Select(record => record.Filled).Order()];
        int typical = filled[filled.Length / 2];

        // Between spaces every word of a title is a cell, so it may be wider too.
        int widest = separator == ' ' ? sample[(sample.Length / 2)..].Max(record => record.Cells.Length) : int.MaxValue;

        // R and pandas leave the column of row names unnamed.
        int first = Array.FindIndex(sample, record => record.Filled + (record.Cells[0].Length == 0 ? 1 : 0) >= typical && record.Cells.Length <= widest);
        TextRecord found = sample[first];
        if (first > 0 && IsShortHeader(sample[first - 1], sample[first..], separator))
        {
            return sample[first - 1];
        }

        // A title can be as wide as a narrow table. A blank row, then words above numbers, give it away.
        return sample.AsSpan(first + 1) is [{ HasNumber: false } next, { HasNumber: true }, ..] && next.Row > found.Row + 1 && next.Filled >= found.Filled
            ? next
            : found;
    }

    /// <summary>The names in a comment, as NumPy writes its header, if they are as many as the cells of the row below.</summary>
    public static TextRecord? OfComment(TextRecord comment, char separator, TextRecord? below)
    {
        if (!comment.StartsWithHash || (comment.Cells[0] == "#" && separator != ' '))
        {
            return null;
        }

        // The # of "# of visits" is part of the name.
        string first = comment.Cells[0].TrimStart('#').TrimStart();
        string[] cells = [first.StartsWith("of ", StringComparison.OrdinalIgnoreCase) ? comment.Cells[0] : first, .. comment.Cells[1..comment.Extent]];

        // NumPy takes the header as one text, whose separator need not be that of the rows.
        string[] words = string.Join(' ', comment.Cells).TrimStart('#').Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
        string[][] readings = separator == ' ' ? [words, [.. cells.Where(cell => cell.Length > 0)], comment.Cells] : [cells, words];
        string[]? names = Array.Find(readings, each => each.Length > 0 && !each.Any(CellNumber.IsNumber) && below?.Fits(each.Length) != false);
        return names is null ? null : comment with { Cells = names };
    }

    public static bool LooksLikeData(TextRecord record, TextRecord[] body)
    {
        bool isPandasDefault = record.Cells is ["", _, ..] && LabelKinds.CountFrom(0, record.Cells[1..]);
        bool hasDecimal = record.Cells.Any(cell => cell.AsSpan().ContainsAny('.', ',') && CellNumber.Of(cell) is { Exists: true, Unit: "" });
        if (hasDecimal || record.Cells.All(cell => cell.Length == 0 || CellNumber.IsNumber(cell)))
        {
            return !isPandasDefault;
        }

        string[] Below(int column) => [.. body.Select(row => row[column]).Where(cell => !GapCells.IsUsualMark(cell))];
        Column[] columns = [.. record.Cells.Select((cell, i) => new Column(cell, Below(i)))];
        if (columns.Any(column => column.IsWordAboveNumbers))
        {
            return false;
        }

        Column[] numbered = Array.FindAll(columns, column => column.Top.Any(char.IsAsciiDigit) && CellNumber.IsNumber(column.Top) && column.IsNumeric);
        if (numbered.Length == 0)
        {
            return columns.Any(column => column.IsLikeItsLabels);
        }

        bool areNames = UsualFirstNames.Contains(record.Cells[0].ToUpperInvariant()) || numbered.All(column => column.IsUnlikeItsNumbers);
        return !areNames || LabelKinds.Likeness(columns[0].Top, columns[0].Below) == LabelLikeness.Like;
    }

    /// <summary>A header with too few names must not pass for a title, or the first row of data would be lost in its place.</summary>
    private static bool IsShortHeader(TextRecord above, TextRecord[] rows, char separator) =>
        RowNames.AreUnder(above, rows, separator)
        || LooksLikeData(rows[0], rows[1..])
        || (rows[0].HasNumber && above is { HasNumber: false, Filled: > 1 } && above.Cells.Length <= rows[0].Cells.Length);

    /// <summary>A cell of the would-be header, and those below it that are no gaps.</summary>
    private sealed record Column(string Top, string[] Below)
    {
        public bool IsNumeric => CellNumber.AreMost(Below);

        /// <summary>The name of a quantile, such as 5%, is a word unless percentages follow.</summary>
        public bool IsWordAboveNumbers => IsNumeric && !GapCells.IsUsualMark(Top)
            && (CellNumber.Of(Top) is not { Exists: true } number || !Below.Any(cell => CellNumber.Of(cell).Unit == number.Unit));

        /// <summary>A year above other numbers, or a whole number above nothing but fractions.</summary>
        public bool IsUnlikeItsNumbers
        {
            get
            {
                double[] values = [.. Below.Select(CellNumber.Of).Select(number => number.WithPoint ?? number.WithComma).OfType<double>()];
                bool isYear = int.TryParse(Top, NumberStyles.None, CultureInfo.InvariantCulture, out int year) && year is >= 1800 and <= 2100;
                return isYear ? 2 * values.Count(value => double.IsInteger(value) && Math.Abs(value - year) <= 200) < values.Length
                    : Top.All(char.IsAsciiDigit) && values.Length >= 5 && !values.Any(double.IsInteger);
            }
        }

        public bool IsLikeItsLabels => Top.Length > 1 && Below.Length > 0 && (
            Below.Contains(Top) || Below.Append(Top).All(cell => CellNumber.Answer(cell) is not null) || Below.Append(Top).All(DateReader.IsDate));
    }
}
