using CsvHelper;

namespace Mcmc;

/// <summary>The trimmed cells of one record that is not blank, and the line on which it starts.</summary>
internal sealed record CsvRecord(int Row, string[] Cells, bool StartsWithHash, bool HasBrokenQuote, bool SpansLines)
{
    /// <summary>The number of cells that are not empty.</summary>
    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells, but for empty ones at the end.</summary>
    public int Extent => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool HasNumber => Cells.Any(CellNumber.IsNumber);

    public static IEnumerable<CsvRecord> Read(TextFile file, char separator)
    {
        CsvMalformedReason? fault = null;
        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            OnMalformedRecord = record => fault = record.Reason,
        };
        using var reader = CsvReader.Create(file.Open(), options);
        for (; reader.Read(); fault = null)
        {
            string[] cells = new string[reader.FieldCount];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = reader.GetString(i).Trim();
            }

            // In a table of one column, "" is how a missing value is told from a blank line.
            ReadOnlySpan<byte> raw = reader.RawRecord.TrimStart((byte)' ');
            if (Array.Exists(cells, cell => cell.Length > 0) || raw.SequenceEqual("\"\""u8))
            {
                // A quotation mark inside a bare cell, as in 5" pipe, is plain text. But only a record's first fault is reported.
                bool spansLines = raw.ContainsAny((byte)'\r', (byte)'\n');
                bool broken = fault is CsvMalformedReason.StrayQuote ? spansLines : fault is not null;
                yield return new((int)reader.LineNumber, cells, raw is [(byte)'#', ..] && cells[0].Length > 0, broken, spansLines);
            }
        }
    }
}
