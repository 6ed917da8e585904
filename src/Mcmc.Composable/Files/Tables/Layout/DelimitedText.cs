using CsvHelper;

namespace Mcmc;

/// <summary>Splits a file at a separator, with the quotation marks of CSV.</summary>
internal static class DelimitedText
{
    public static IEnumerable<TextRecord> Read(TextFile file, char separator)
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
                bool spansLines = raw.ContainsAny((byte)'\r', (byte)'\n');
                yield return new((int)reader.LineNumber, cells)
                {
                    StartsWithHash = raw is [(byte)'#', ..] && cells[0].Length > 0,
                    StartsWithQuote = raw is [(byte)'"', ..],
                    SpansLines = spansLines,

                    // A quotation mark inside a bare cell, as in 5" pipe, is plain text. But only a record's first fault is reported.
                    HasBrokenQuote = fault is CsvMalformedReason.StrayQuote ? spansLines : fault is not null,
                };
            }
        }
    }
}
