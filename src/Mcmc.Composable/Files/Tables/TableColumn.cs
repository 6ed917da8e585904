using System.Buffers;
using System.Text;

namespace Mcmc;

/// <summary>The cells of one column as text. They share one UTF-8 buffer, because a string each would take several times the memory.</summary>
internal sealed class TableColumn(string name, TableSource source)
{
    public const string EncodingAdvice = "Save the file as UTF-8, or set TableOptions.Encoding, for example to \"windows-1252\".";

    private readonly ArrayBufferWriter<byte> _text = new(16);
    private readonly List<int> _bounds = [0];

    /// <summary>As it stands in the header.</summary>
    public string Name => name;

    public TableSource Source => source;

    public int Length => _bounds.Count - 1;

    public NumberReader Numbers => field ??= new(this);

    public DateReader Dates => field ??= new(this);

    private bool HoldsDates => !Numbers.IsNumeric && Dates.HasDates;

    public string this[int row] => Encoding.UTF8.GetString(Utf8(row));

    public static TableColumn Of(string name, TableSource source, IEnumerable<string> cells)
    {
        var column = new TableColumn(name, source);
        foreach (string cell in cells)
        {
            column.Add(cell);
        }

        return column;
    }

    /// <summary>Makes text that looks the same compare equal. Normalize refuses the non-character U+FFFE.</summary>
    public static string Tidy(string text) => text.Replace('\u00A0', ' ').Replace('\uFFFE', '\uFFFD').Trim().Normalize();

    public void Add(string cell)
    {
        Encoding.UTF8.GetBytes(cell, _text);
        _bounds.Add(_text.WrittenCount);
    }

    public ReadOnlySpan<byte> Utf8(int row) => _text.WrittenSpan[_bounds[row].._bounds[row + 1]];

    public bool IsGap(int row)
    {
        if (source.Options.GapMarks is { } marks)
        {
            return Utf8(row).IsEmpty || marks.Contains(this[row]);
        }

        bool endsInDigit = Utf8(row) is [.., >= (byte)'0' and <= (byte)'9'];
        return !endsInDigit && this[row] is var cell && GapCells.IsUsualMark(cell) && (GapCells.IsMarkAmongLabels(cell) || Numbers.IsNumeric || HoldsDates);
    }

    /// <summary>A number, or the days of a date since 1970. A cell that says NaN is that number, though it is a gap too.</summary>
    public double Number(int row) =>
        IsGap(row) && !SaysNaN(row) ? throw Gap(row, "Use WithGaps to read gaps as NaN, or DropMissing to leave such rows out.")
        : HoldsDates && !SaysNaN(row) ? Dates.DaysSince(DateTime.UnixEpoch, row)
        : Numbers.Read(row);

    /// <summary>A number in a file of draws, which has no dates. R writes NaN again as NA, but an empty cell is damage.</summary>
    public double Draw(int row) => Utf8(row).IsEmpty ? throw Gap(row, "Fill it in, or delete the row.") : IsGap(row) ? double.NaN : Numbers.Read(row);

    public double NumberOrNaN(int row) => IsGap(row) ? double.NaN : Number(row);

    public string Label(int row)
    {
        string cell = this[row];
        return cell.Contains('\uFFFD', StringComparison.Ordinal) || (source.IsEncodingGuessed && !Ascii.IsValid(cell))
            ? throw Error(row, $"The letters of {Quote(row)} are in doubt, because the encoding is not known. {EncodingAdvice}")
            : Tidy(cell);
    }

    /// <summary>A cell in quotation marks, cut to a length that suits a message.</summary>
    public string Quote(int row) => this[row] is { Length: > 40 } cell ? $"'{cell[..40]}...'" : $"'{this[row]}'";

    public InvalidDataException Error(int row, string problem) => new(Text.Invariant($"{source.Name}, row {source.NumberOf(row)}, column '{name}': {problem}"));

    public InvalidDataException Gap(int row, string advice)
    {
        string problem = Utf8(row).IsEmpty ? "The cell is empty." : $"{Quote(row)} marks a missing value.";
        return Error(row, $"{problem} {advice}");
    }

    private bool SaysNaN(int row) => CellNumber.Of(this[row]).WithPoint is double.NaN;
}
