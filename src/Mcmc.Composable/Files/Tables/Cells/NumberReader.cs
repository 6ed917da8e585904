using System.Buffers;

namespace Mcmc;

/// <summary>
/// Reads the cells of one column as numbers. Its decimal mark and unit are those that its cells prove, never a guess.
/// All its rows have a say, so that a number is the same whichever rows are kept.
/// </summary>
internal sealed class NumberReader
{
    private static readonly SearchValues<byte> Digits = SearchValues.Create("0123456789"u8);
    private static readonly SearchValues<byte> PlainBytes = SearchValues.Create("0123456789+-.eE"u8);

    private readonly TableColumn _column;

    // The cells that are numbers, less those that are other text.
    private readonly int _lead;

    // The first rows that prove the decimal mark, have a unit, and hold a number that is neither 0 nor 1.
    private int? _markRow, _unitRow, _measureRow;
    private string _unit = "";

    public NumberReader(TableColumn column)
    {
        _column = column;
        for (int row = 0; row < column.Length; row++)
        {
            ReadOnlySpan<byte> cell = column.Utf8(row);
            bool isPlain = cell.ContainsAny(Digits) && !cell.ContainsAnyExcept(PlainBytes);

            // Once a measurement and the mark are known, a plain cell has nothing more to prove.
            if (isPlain && _measureRow is not null && (_markRow is not null || !cell.Contains((byte)'.')))
            {
                _lead++;
            }
            else if (!GapCells.IsUsualMark(column[row]) && column.Source.Options.GapMarks?.Contains(column[row]) != true)
            {
                _lead += Note(row) ? 1 : -1;
            }
        }
    }

    /// <summary>Whether most cells that are not gaps are numbers, or there are none.</summary>
    public bool IsNumeric => _lead >= 0;

    /// <summary>The decimal mark that a cell proves, if any does.</summary>
    public char? ProvedMark { get; private set; }

    private char? Mark => _column.Source.Options.DecimalMark ?? ProvedMark;

    public double Read(int row)
    {
        if (TryPlain(row, out double value))
        {
            return value;
        }

        string cell = _column[row];
        if (CellNumber.Of(cell) is { Exists: true } number)
        {
            RequireSameUnit(row, number);
            return Value(number, cell) ?? throw (Mark is null ? Ambiguous(row) : OtherMark(row));
        }

        // Among measurements, T may be a trace of rain.
        return _measureRow is null && CellNumber.Answer(cell) is { } answer ? answer : throw NotANumber(row);
    }

    public double ValueOrNaN(int row) => TryPlain(row, out double value) ? value : Value(CellNumber.Of(_column[row]), _column[row]) ?? double.NaN;

    /// <summary>Notes what a cell proves, and gives whether it is a number or an answer.</summary>
    private bool Note(int row)
    {
        CellNumber number = CellNumber.Of(_column[row]);
        if (!number.Exists)
        {
            return CellNumber.Answer(_column[row]) is not null;
        }

        if (_markRow is null && number.Evidence is { } mark)
        {
            (_markRow, ProvedMark) = (row, mark);
        }

        if (_unitRow is null && number.Unit.Length > 0)
        {
            (_unitRow, _unit) = (row, number.Unit);
        }

        _measureRow ??= (number.WithPoint ?? number.WithComma) is 0 or 1 ? null : row;
        return true;
    }

    /// <summary>The quick way, for the usual cell.</summary>
    private bool TryPlain(int row, out double value)
    {
        ReadOnlySpan<byte> cell = _column.Utf8(row);
        value = 0;
        return _unit != CellNumber.Percent && (Mark == '.' || !cell.Contains((byte)'.')) && CellNumber.TryPlain(cell, out value);
    }

    private double? Value(CellNumber number, string cell) => (Mark ?? (number.IsAmbiguous ? MarkFromOtherColumns(cell) : '.')) switch
    {
        '.' => number.WithPoint,
        ',' => number.WithComma,
        _ => null,
    };

    /// <summary>For the likes of 1,234. A mark that is unusual beside the file's separator is not trusted to make a value a thousand times larger.</summary>
    private char? MarkFromOtherColumns(string cell)
    {
        char separator = _column.Source.Separator, own = cell.Contains('.', StringComparison.Ordinal) ? '.' : ',';
        if (_column.Source.ProvedMarks is not [char proved])
        {
            return own == '.' && separator is ',' or ' ' ? '.' : null;
        }

        return proved == own || (separator, proved) is not ((',', ',') or (';', '.')) ? proved : null;
    }

    /// <summary>A bare amount among dollars is in dollars. A bare 15 among percentages may be 15% or 1500%.</summary>
    private void RequireSameUnit(int row, CellNumber number)
    {
        bool isClear = number.Unit.Length == 0 && (_unit != CellNumber.Percent || number.WithPoint is 0 or double.NaN);
        if (number.Unit != _unit && !isClear)
        {
            throw _column.Error(row, $"{_column.Quote(row)} has another unit than {Witness(_unitRow)}. Use one unit throughout.");
        }
    }

    private string Witness(int? row) => Text.Invariant($"{_column.Quote(row!.Value)} in row {_column.Source.NumberOf(row.Value)}");

    private InvalidDataException Ambiguous(int row)
    {
        char mark = _column[row].Contains('.', StringComparison.Ordinal) ? '.' : ',';
        string doubt = $"In {_column.Quote(row)}, the '{mark}' may be the decimal mark or may group thousands.";
        return _column.Error(row, $"{doubt} Set TableOptions.DecimalMark to '.' or ','.");
    }

    private InvalidDataException OtherMark(int row) => _column.Error(row, _column.Source.Options.DecimalMark is { } given
        ? $"{_column.Quote(row)} is not a number when TableOptions.DecimalMark is '{given}'."
        : $"{_column.Quote(row)} has another decimal mark than {Witness(_markRow)}. Use one mark throughout.");

    private InvalidDataException NotANumber(int row) => _column.Error(row, IsNumeric
        ? $"{_column.Quote(row)} is not a number. Write it like -1234.5 or 1.2e-3, or list it in TableOptions.GapMarks if it stands for a missing value."
        : $"{_column.Quote(row)} is not a number. Read labels with Groups or TextColumn, and dates in an unusual form with TableOptions.DateFormat.");
}
