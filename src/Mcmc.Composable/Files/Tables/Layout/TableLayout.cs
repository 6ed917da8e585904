namespace Mcmc;

/// <summary>The separator and the header of a file, found from its first records.</summary>
internal sealed record TableLayout(char Separator, CsvRecord Header)
{
    private const int RecordsSampled = 200;

    // On a tie the comma comes last, because it is also a decimal mark and common in text.
    private const string Separators = "\t;|,";

    // ASCII's unit separator, which no table uses: each line is then one cell.
    private const char NoSeparator = '\u001F';

    public static TableLayout Find(TextFile file, TableOptions options)
    {
        char? given = options.Separator ?? DeclaredSeparator(file);
        TableLayout? best = null;
        int mostAgreeing = 0;
        foreach (char separator in given?.ToString() ?? Separators)
        {
            CsvRecord[] sample = Sample(file, separator, options);
            if (FindHeader(sample, options) is { } header && (header.Cells.Length > 1 || given is not null))
            {
                int agreeing = sample.Count(record => record.Row >= header.Row && record.Cells.Length >= header.Extent && record.Extent <= header.Extent);
                if (agreeing > mostAgreeing)
                {
                    (best, mostAgreeing) = (new(separator, header), agreeing);
                }
            }
        }

        best ??= new(given ?? NoSeparator, FindHeader(Sample(file, given ?? NoSeparator, options), options) ?? throw NoHeader(file, options));
        const string Advice = "Add a row of names, or set TableOptions.HeaderRow if there is one.";
        return options.HeaderRow is null && LooksLikeData(best.Header)
            ? throw file.Error(best.Header.Row, $"Numbers stand where the column names should. {Advice}")
            : best;
    }

    private static InvalidDataException NoHeader(TextFile file, TableOptions options) => options.HeaderRow is int row
        ? file.Error(row, "TableOptions.HeaderRow points here, but there are no column names.")
        : file.Error("It is empty, or holds only comments and blank rows.");

    /// <summary>Excel's first line "sep=;".</summary>
    private static char? DeclaredSeparator(TextFile file)
    {
        using TextReader reader = file.Open();
        return reader.ReadLine()?.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char separator] && TableOptions.CanSeparate(separator)
            ? separator
            : null;
    }

    private static CsvRecord[] Sample(TextFile file, char separator, TableOptions options)
    {
        IEnumerable<CsvRecord> records = CsvRecord.Read(file, separator).Where(record => record.Row >= (options.HeaderRow ?? 1));
        return [.. records.Where(record => record.Row == options.HeaderRow || !IsRemark(record)).Take(RecordsSampled)];

        // "#,x,y" is a header whose first column counts the rows.
        bool IsRemark(CsvRecord record) =>
            (record.Row == 1 && record.Filled == 1 && record.Cells[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            || (record.StartsWithHash && (options.Comments ?? (record.Cells[0] != "#" || record.Filled == 1)));
    }

    /// <summary>Titles are narrower than the table, so the header is the first record as full as a typical one.</summary>
    private static CsvRecord? FindHeader(CsvRecord[] sample, TableOptions options)
    {
        if (sample.Length == 0 || options.HeaderRow is not null)
        {
            return Array.Find(sample, record => record.Row == options.HeaderRow);
        }

        int[] filled = [.. sample[(sample.Length / 2)..].Select(record => record.Filled).Order()];
        int typical = filled[filled.Length / 2];

        // R and pandas leave the column of row names unnamed.
        int first = Array.FindIndex(sample, record => record.Filled + (record.Cells[0].Length == 0 ? 1 : 0) >= typical);
        CsvRecord found = sample[first];
        if (first > 0 && (LooksLikeData(found) || (found.HasNumber && sample[first - 1] is { HasNumber: false, Filled: > 1 })))
        {
            // The header has too few names. Taking the first row of data in its place would lose that row.
            return sample[first - 1];
        }

        // A title can be as wide as a narrow table. A blank row, then words above numbers, give it away.
        return sample.AsSpan(first + 1) is [{ HasNumber: false } next, { HasNumber: true }, ..] && next.Row > found.Row + 1 && next.Filled >= found.Filled
            ? next
            : found;
    }

    /// <summary>Whole numbers among words may be names, such as years.</summary>
    private static bool LooksLikeData(CsvRecord record) =>
        record.Cells.All(cell => cell.Length == 0 || CellNumber.IsNumber(cell))
        || record.Cells.Any(cell => cell.AsSpan().ContainsAny('.', ',') && CellNumber.IsNumber(cell));
}
