namespace Mcmc;

/// <summary>Reads the rows of a file into columns, and refuses what puts a whole row in doubt.</summary>
internal static class TableReader
{
    public static TableSource Read(TextFile file, TableOptions options)
    {
        TableLayout layout = LayoutFinder.Find(file, options);
        var source = new TableSource(file, options, layout.Separator) { HeaderRow = layout.Header.Row };
        source.Columns = Array.ConvertAll(layout.Names, name => new TableColumn(name, source));
        var hashLines = new HashLines(file, layout, options.Comments);
        foreach (TextRecord record in layout.Records)
        {
            bool isAboveData = record.Row <= layout.Header.Row || (source.Lines.Count == 0 && (record.IsRule || TableLayout.DeclaresSeparator(record)));
            bool isData = !isAboveData && !(record.StartsWithHash && hashLines.IsComment(record));
            if ((record.HasBrokenQuote && (isData || record.SpansLines)) || (record.StartsWithHash && record.SpansLines && !isData))
            {
                throw file.Error(record.Row, "A quotation mark opens a cell but does not close it. Close it, and write a quotation mark inside a cell twice.");
            }

            if (isData)
            {
                RequireWidth(record, layout, file);
                source.Lines.Add(record.Row);
                for (int i = 0; i < layout.Width; i++)
                {
                    source.Columns[i].Add(record.Cells[i]);
                }
            }
        }

        return options.LastRowIsData == true ? source : WithoutClosingRows(source, file);
    }

    /// <summary>Which cell is lacking or extra cannot be known, so none of such a row can be trusted.</summary>
    private static void RequireWidth(TextRecord record, TableLayout layout, TextFile file)
    {
        (int cells, int width) = (record.Cells.Length, layout.Width);
        if (cells < width)
        {
            string problem = Text.Invariant($"The row ends before this column, with {cells} of {width} cells. Complete it, or delete it if it is not data.");
            throw file.Error(record.Row, layout.Names[cells], problem);
        }

        if (record.Extent > width)
        {
            string header = layout.Header.Row == 0 ? "the table has" : Text.Invariant($"the header in row {layout.Header.Row} names");
            throw file.Error(record.Row, Text.Invariant($"It has {record.Extent} cells, but {header} {width}. ")
                + "Put quotation marks round a cell that holds the separator, or set TableOptions.Separator, or HeaderRow and ColumnNames.");
        }
    }

    private static TableSource WithoutClosingRows(TableSource source, TextFile file)
    {
        int? closing = new ClosingRows(source.Columns, source.Lines.Count).Find();
        if (source.Options.LastRowIsData is null)
        {
            const string Advice = "Set TableOptions.LastRowIsData to false to leave it out, or to true if it is an observation.";
            return closing is { } row ? throw file.Error(source.Lines[row], $"It holds the totals or means of the rows above. {Advice}") : source;
        }

        // A new source, since what the dropped rows prove about the others must go with them.
        int length = closing ?? Math.Max(0, source.Lines.Count - 1);
        var shorter = new TableSource(file, source.Options, source.Separator) { HeaderRow = source.HeaderRow };
        shorter.Lines.AddRange(source.Lines[..length]);
        IEnumerable<int> kept = Enumerable.Range(0, length);
        shorter.Columns = Array.ConvertAll(source.Columns, column => TableColumn.Of(column.Name, shorter, kept.Select(row => column[row])));
        return shorter;
    }
}
