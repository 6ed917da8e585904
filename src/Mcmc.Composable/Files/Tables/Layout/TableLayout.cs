namespace Mcmc;

/// <summary>One way to split a file, with the header that its first records then have.</summary>
internal sealed class TableLayout
{
    private const int RecordsSampled = 200;
    private const string NoHeader = "Data stand where the column names should. If the file has no header, set TableOptions.HasHeader to false, "
        + "or give TableOptions.ColumnNames. If these are names, set TableOptions.HeaderRow.";

    private TableLayout(IEnumerable<TextRecord> records, char separator, TextRecord header, TextRecord[] sample, TextRecord[] remarks)
    {
        (Records, Separator, Header) = (records, separator, header);
        Body = [.. sample.Where(record => record.Row > header.Row && !record.IsRule)];
        Names = header.Cells[..header.Extent];
        HasComments = remarks.Any(remark => remark.Row < header.Row || (remark.Row > header.Row && !remark.Fits(Width)));
    }

    /// <summary>All of the file, read again at each use.</summary>
    public IEnumerable<TextRecord> Records { get; }

    public char Separator { get; }

    /// <summary>Its row is 0 if the file has none.</summary>
    public TextRecord Header { get; }

    /// <summary>One for each cell of a row, and empty for a column that has none.</summary>
    public string[] Names { get; private set; }

    /// <summary>The first rows of data, but for those that start with #.</summary>
    public TextRecord[] Body { get; }

    /// <summary>Whether a line that starts with # is surely a comment.</summary>
    public bool HasComments { get; }

    /// <summary>Null, or why the header cannot be trusted.</summary>
    public string? Doubt { get; private set; }

    public int Width => Names.Length;

    public int Agreeing => 1 + Body.Count(record => record.Fits(Width));

    /// <summary>Whether the separator occurs at all, if only after a single column.</summary>
    public bool Splits => Width > 1 ? Header.Cells.Length > 1 || Agreeing > 1 : Header is { Row: > 0, Cells.Length: > 1 };

    public bool IsBeyondDoubt => Doubt is null && !Header.HasNumber && Agreeing > Body.Length;

    /// <summary>Null if there is no record to be the header.</summary>
    public static TableLayout? Of(IEnumerable<TextRecord> records, char separator, TableOptions options)
    {
        (TextRecord[] sample, TextRecord[] remarks) = Sample(records, separator, options);
        if (sample.Length == 0 || (options.HeaderRow is int row && sample[0].Row != row))
        {
            return null;
        }

        (TextRecord header, string? doubt) =
            options.HeaderRow is not null ? (Headers.OfComment(sample[0], separator, sample.ElementAtOrDefault(1)) ?? sample[0], null)
            : !options.HasHeader || options.ColumnNames is not null ? (Numbered(sample), null)
            : FindHeader(sample, options.Comments is null ? remarks : [], separator);
        var layout = new TableLayout(records, separator, header, sample, remarks) { Doubt = doubt };
        if (options.ColumnNames is { } names)
        {
            layout.Names = [.. names];
        }
        else if (RowNames.AreUnder(header, layout.Body, separator))
        {
            layout.Names = ["", .. layout.Names];
            layout.Doubt ??= RowNames.Doubt(header, layout.Body, separator, options);
        }

        return layout;
    }

    public static bool DeclaresSeparator(TextRecord record) =>
        record is { Row: 1, Filled: 1 } && record.Cells[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase);

    /// <summary>The first records, apart from those that may be comments. Any number of those may come before the header.</summary>
    private static (TextRecord[] Sample, TextRecord[] Remarks) Sample(IEnumerable<TextRecord> records, char separator, TableOptions options)
    {
        List<TextRecord> sample = [], remarks = [];
        int taken = 0;
        foreach (TextRecord record in records.Where(record => record.Row >= (options.HeaderRow ?? 1) && !DeclaresSeparator(record)))
        {
            // "#,x,y" is a header whose first column counts the rows.
            bool countsRows = record.Cells[0] == "#" && record.Filled > 1 && separator != ' ';
            bool isRemark = record.StartsWithHash && record.Row != options.HeaderRow && (options.Comments ?? !countsRows);
            (isRemark ? remarks : sample).Add(record);
            if (sample.Count > 0 && ++taken == RecordsSampled)
            {
                break;
            }
        }

        return ([.. sample], [.. remarks]);
    }

    private static TextRecord Numbered(TextRecord[] sample)
    {
        int width = Math.Min(sample[0].Cells.Length, sample.Max(record => record.Extent));
        return new(0, [.. Enumerable.Range(1, Math.Max(1, width)).Select(number => Text.Invariant($"Column{number}"))]);
    }

    private static (TextRecord Header, string? Doubt) FindHeader(TextRecord[] sample, TextRecord[] remarks, char separator)
    {
        TextRecord header = Headers.BelowTitles(sample, separator);
        TextRecord[] body = [.. sample.Where(record => record.Row > header.Row && !record.IsRule)];
        if (RowNames.AreUnder(header, body, separator))
        {
            return (header, header.Cells.All(CellNumber.IsNumber) && !header.IsIndented ? NoHeader : null);
        }

        TextRecord? above = header == sample[0] ? remarks.LastOrDefault(remark => remark.Row < header.Row) : null;
        TextRecord? commented = above is null ? null : Headers.OfComment(above, separator, header);
        if (Headers.LooksLikeData(header, body) || (commented is not null && header.HasNumber && body.Length == 0))
        {
            return commented is null ? (header, NoHeader) : (commented, null);
        }

        // Among nothing but words, either line could be the header.
        bool mayBeAbove = commented is { Filled: > 1 } && above!.Fits(header.Extent) && body.Length > 0 && !body.Any(record => record.HasNumber);
        return (header, mayBeAbove ? "The line above starts with #, and may be a comment or the header. Set TableOptions.Comments to true or false." : null);
    }
}
