using System.Buffers;
using System.Text;

namespace Mcmc;

/// <summary>The cells below the header, as text. They share one UTF-8 buffer, because a string each would take several times the memory.</summary>
internal sealed class TableCells
{
    private readonly ArrayBufferWriter<byte> _text;
    private readonly List<int> _bounds = [0], _rows = [];

    public TableCells(TextFile file, TableLayout layout, bool? comments)
    {
        (File, _text) = (file, new(file.Length + 1));
        Header = layout.Header.Cells[..layout.Header.Extent];
        if (layout.Header.StartsWithHash && Header[0] != "#" && comments != false)
        {
            // NumPy writes its header as a comment, which HeaderRow can point at.
            Header[0] = Header[0][1..].TrimStart();
        }

        foreach (CsvRecord record in CsvRecord.Read(file, layout.Separator))
        {
            bool isData = record.Row > layout.Header.Row && !(record.StartsWithHash && IsComment(record, comments));
            if ((record.HasBrokenQuote && (isData || record.SpansLines)) || (record.StartsWithHash && record.SpansLines && !isData))
            {
                throw file.Error(record.Row, "A quotation mark opens a cell but does not close it. Close it, and write a quotation mark inside a cell twice.");
            }

            if (isData)
            {
                Add(record, layout.Header.Row);
            }
        }

        RefuseTotals();
    }

    public TextFile File { get; }

    /// <summary>The names as they stand, with an empty one for a column that has none.</summary>
    public string[] Header { get; }

    public int RowCount => _rows.Count;

    public string this[int row, int column] => Encoding.UTF8.GetString(Utf8(row, column));

    public ReadOnlySpan<byte> Utf8(int row, int column)
    {
        int cell = row * Header.Length + column;
        return _text.WrittenSpan[_bounds[cell].._bounds[cell + 1]];
    }

    /// <summary>A cell in quotation marks, cut to a length that suits a message.</summary>
    public string Quote(int row, int column) => this[row, column] is { Length: > 40 } cell ? $"'{cell[..40]}...'" : $"'{this[row, column]}'";

    /// <summary>The row's number in the file, as an editor shows it.</summary>
    public int RowInFile(int row) => _rows[row];

    public InvalidDataException Error(int row, int column, string problem) => File.Error(_rows[row], Header[column], problem);

    /// <summary>A line that starts with # and has the shape of a row must not be dropped, or kept, on a guess.</summary>
    private bool IsComment(CsvRecord record, bool? comments)
    {
        string first = record.Cells[0];
        bool fitsTable = record.Cells.Length >= Header.Length && record.Extent <= Header.Length;

        // A spreadsheet's error value, such as the #NAME? that it makes of -inf.
        bool isNotAvailable = first.StartsWith("#N/A", StringComparison.Ordinal) || first is "#NV";
        bool isError = isNotAvailable || first is ['#', >= 'A' and <= 'Z', .., >= 'A' and <= 'Z' or '0', '!' or '?'];
        if (comments == false || (isError && (comments is null || fitsTable)))
        {
            return false;
        }

        return comments == true || !fitsTable || (first.Length > 1 && char.IsWhiteSpace(first[1])) || (record.Filled == 1 && first.Trim('#').Length == 0)
            ? true
            : throw File.Error(record.Row, $"It starts with '{first}', so it may be a comment or a row of data. Set TableOptions.Comments to true or false.");
    }

    private void Add(CsvRecord record, int headerRow)
    {
        // Which cell is lacking or extra cannot be known, so none of the row can be trusted.
        if (record.Cells.Length < Header.Length)
        {
            throw File.Error(record.Row, Header[record.Cells.Length], Text.Invariant(
                $"The row ends before this column, with {record.Cells.Length} of {Header.Length} cells. Complete it, or delete it if it is not data."));
        }

        if (record.Extent > Header.Length)
        {
            throw File.Error(record.Row, Text.Invariant($"It has {record.Extent} cells, but the header in row {headerRow} names {Header.Length}. ")
                + "Put quotation marks round a cell that holds the separator, name every column, or set TableOptions.Separator or HeaderRow.");
        }

        _rows.Add(record.Row);
        foreach (string cell in record.Cells.AsSpan(0, Header.Length))
        {
            Encoding.UTF8.GetBytes(cell, _text);
            _bounds.Add(_text.WrittenCount);
        }
    }

    /// <summary>A last row that is labelled as a total, and holds the sum of a column, would pass for one more observation.</summary>
    private void RefuseTotals()
    {
        int last = RowCount - 1;
        IEnumerable<int> columns = Enumerable.Range(0, Header.Length);
        if (last >= 2 && columns.Any(IsLabel) && columns.Any(column => IsSum(column, n => n.WithPoint) || IsSum(column, n => n.WithComma)))
        {
            throw File.Error(_rows[last], "It holds the totals of the rows above, which are not an observation. Delete it.");
        }

        bool IsLabel(int column) => this[last, column].TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "SUMME" or "GESAMT";

        bool IsSum(int column, Func<CellNumber, double?> value) =>
            value(CellNumber.Of(this[last, column])) is double total and not 0
            && Math.Abs(Enumerable.Range(0, last).Sum(row => value(CellNumber.Of(this[row, column])) ?? 0) / total - 1) < 1e-3;
    }
}
