using System.Text;

namespace Mcmc;

/// <summary>
/// The named columns of a CSV or similar file, read as people save them. A cell that is missing or ambiguous
/// is an error, with its row and column, but only once that column is asked for.
/// </summary>
/// <remarks>Names match whatever their letter case, spaces and inner underscores. Every column comes as a new array.</remarks>
public sealed class Table
{
    private const string EncodingAdvice = "Save the file as UTF-8, or set TableOptions.Encoding, for example to \"windows-1252\".";

    private readonly TableCells _cells;
    private readonly NumberColumns _numbers;
    private readonly int[] _columns;
    private readonly ILookup<string, int> _byKey;
    private readonly int _headerRow;

    internal Table(TextFile file, TableOptions options)
    {
        TableLayout layout = TableLayout.Find(file, options);
        _headerRow = layout.Header.Row;
        _cells = new(file, layout, options.Comments);
        _numbers = new(_cells, layout.Separator, options.DecimalMark);
        _columns = [.. Enumerable.Range(0, _cells.Header.Length).Where(column => _cells.Header[column].Length > 0)];
        ColumnNames = Array.ConvertAll(_columns, column => Tidy(_cells.Header[column])).AsReadOnly();
        _byKey = Enumerable.Range(0, ColumnNames.Count).ToLookup(index => Key(ColumnNames[index]));
    }

    /// <summary>The column names, in the order of the file. A column with no name, such as R's row names, is left out.</summary>
    public IReadOnlyList<string> ColumnNames { get; }

    /// <summary>The number of rows of data.</summary>
    public int Rows => _cells.RowCount;

    /// <summary>A column of numbers.</summary>
    /// <exception cref="KeyNotFoundException">There is no such column.</exception>
    /// <exception cref="InvalidDataException">A cell is missing, ambiguous or not a number, or two columns have this name.</exception>
    public double[] this[string name] => _numbers.Read(Column(name));

    /// <summary>Reads a file of at most 256 MiB, finding its encoding, separator, header and decimal mark.</summary>
    /// <exception cref="InvalidDataException">The file is not a table, or is too large. The message says what to change.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static Table Read(string path, TableOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return new(new TextFile(path, options?.Encoding), options ?? new());
    }

    /// <summary>Where a column stands in <see cref="ColumnNames"/>, or -1. An exact match comes before a loose one.</summary>
    /// <exception cref="InvalidDataException">Two columns match equally well.</exception>
    public int IndexOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        int[] loose = [.. _byKey[Key(name)]], exact = Array.FindAll(loose, index => ColumnNames[index] == Tidy(name));
        return (exact.Length > 0 ? exact : loose) switch
        {
            [] => -1,
            [int only] => only,
            [int first, int second, ..] => throw _cells.File.Error(
                _headerRow, Text.Invariant($"Columns {_columns[first] + 1} and {_columns[second] + 1} both match '{name}'. Rename one.")),
        };
    }

    /// <summary>A column as trimmed text. An empty cell gives an empty string.</summary>
    /// <exception cref="KeyNotFoundException">There is no such column.</exception>
    /// <exception cref="InvalidDataException">A cell has letters that depend on an encoding which the file does not state.</exception>
    public string[] TextColumn(string name)
    {
        int column = Column(name);
        string[] text = new string[Rows];
        for (int row = 0; row < text.Length; row++)
        {
            string cell = _cells[row, column];
            if (cell.Contains('\uFFFD', StringComparison.Ordinal) || (_cells.File.IsEncodingGuessed && !Ascii.IsValid(cell)))
            {
                string doubt = $"The letters of {_cells.Quote(row, column)} are in doubt, because the encoding is not known.";
                throw _cells.Error(row, column, $"{doubt} {EncodingAdvice}");
            }

            text[row] = Tidy(cell);
        }

        return text;
    }

    /// <summary>The chosen columns side by side, one row for each row of data. <see cref="Mat.ToArray"/> gives a <c>double[,]</c>.</summary>
    public Mat Matrix(params string[] names) => Matrix(names.AsEnumerable());

    /// <inheritdoc cref="Matrix(string[])"/>
    public Mat Matrix(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        double[][] columns = [.. names.Select(name => this[name])];
        return Mat.Init(Rows, columns.Length, (row, column) => columns[column][row]);
    }

    /// <summary>The file, its number of rows and its first names.</summary>
    public override string ToString() => Text.Invariant($"{_cells.File.Path}: {Rows} rows of {Mcmc.ColumnNames.List(ColumnNames, 10)}");

    /// <summary>The numbers of the column at a place in <see cref="ColumnNames"/>.</summary>
    internal double[] Numbers(int index) => _numbers.Read(_columns[index]);

    /// <summary>Makes text that looks the same compare equal. Normalize refuses the non-character U+FFFE.</summary>
    private static string Tidy(string text) => text.Replace('\u00A0', ' ').Replace('\uFFFE', '\uFFFD').Trim().Normalize();

    /// <summary>Underscores at the end stay, so that "lp" is not Stan's "lp__".</summary>
    private static string Key(string name)
    {
        string tidy = Tidy(name);
        int stem = tidy.TrimEnd('_').Length;
        return string.Concat(tidy.Where((c, i) => !char.IsWhiteSpace(c) && (c != '_' || i >= stem))).ToUpperInvariant();
    }

    private int Column(string name) => IndexOf(name) is >= 0 and int index
        ? _columns[index]
        : throw new KeyNotFoundException(
            Text.Invariant($"{_cells.File.Path} has no column '{name}' in its header, row {_headerRow}. {Mcmc.ColumnNames.Suggest(name, ColumnNames)}")
            + (_cells.File.IsEncodingGuessed ? $" The encoding is not known, so these may be garbled. {EncodingAdvice}" : ""));
}
