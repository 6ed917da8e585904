namespace Mcmc;

/// <summary>
/// Named columns of data, from a file as people save them or from a program. A cell that is missing or ambiguous is an error,
/// with its row and column, but only once that column is asked for. A table never changes: dropping rows gives a new one.
/// </summary>
/// <remarks>Names match whatever their letter case, spaces and inner underscores. Every column comes as a new array.</remarks>
public sealed partial class Table
{
    private readonly TableSource _source;
    private readonly View[] _columns;
    private readonly ILookup<string, int> _byKey;

    private Table(TableSource source, View[] columns, int rows)
    {
        (_source, _columns, Rows) = (source, columns, rows);
        ColumnNames = Array.ConvertAll(columns, column => TableColumn.Tidy(column.Cells.Name)).AsReadOnly();
        _byKey = Enumerable.Range(0, columns.Length).ToLookup(index => Key(ColumnNames[index]));
    }

    /// <summary>The column names, in the order of the file. A column with no name, such as R's row names, is left out.</summary>
    public IReadOnlyList<string> ColumnNames { get; }

    /// <summary>The number of rows of data.</summary>
    public int Rows { get; }

    /// <summary>A column of numbers. Yes and no are 1 and 0, 12% is 0.12, and a date is its days since 1 January 1970.</summary>
    /// <exception cref="KeyNotFoundException">There is no such column.</exception>
    /// <exception cref="InvalidDataException">A cell is missing, ambiguous or not a number, or two columns have this name.</exception>
    public double[] this[string name] => Find(name).Read((cells, row) => cells.Number(row));

    /// <summary>Where a column stands in <see cref="ColumnNames"/>, or -1. An exact match comes before a loose one.</summary>
    /// <exception cref="InvalidDataException">Two columns match equally well.</exception>
    public int IndexOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        string tidy = TableColumn.Tidy(name);
        int[] loose = [.. _byKey[Key(tidy)]], exact = Array.FindAll(loose, index => ColumnNames[index] == tidy);
        return (exact.Length > 0 ? exact : loose) switch
        {
            [] => -1,
            [int only] => only,
            [int first, int second, ..] => throw Twice(name, first, second),
        };
    }

    /// <summary>A column of numbers with NaN for each gap: an empty cell, NA or the like.</summary>
    /// <exception cref="KeyNotFoundException">There is no such column.</exception>
    /// <exception cref="InvalidDataException">A cell is ambiguous or not a number.</exception>
    public double[] WithGaps(string name) => Find(name).Read((cells, row) => cells.NumberOrNaN(row));

    /// <summary>A column of dates as the days since <paramref name="origin"/>. A time of day is a fraction, and a gap is NaN.</summary>
    /// <exception cref="KeyNotFoundException">There is no such column.</exception>
    /// <exception cref="InvalidDataException">A cell is not a date, or its order of day and month is in doubt.</exception>
    public double[] DaysSince(string name, DateTime origin) =>
        Find(name).Read((cells, row) => cells.IsGap(row) ? double.NaN : cells.Dates.DaysSince(origin, row));

    /// <summary>A column as trimmed text. An empty cell gives an empty string.</summary>
    /// <exception cref="KeyNotFoundException">There is no such column.</exception>
    /// <exception cref="InvalidDataException">A cell has letters that depend on an encoding which the file does not state.</exception>
    public string[] TextColumn(string name) => Find(name).Read((cells, row) => cells.Label(row));

    /// <summary>The groups that a column's labels form, sorted or in the order of <paramref name="labels"/>.</summary>
    /// <param name="name">The column.</param>
    /// <param name="labels">All the labels, which may include some that no row has.</param>
    /// <exception cref="KeyNotFoundException">There is no such column.</exception>
    /// <exception cref="InvalidDataException">A cell is missing, or is not among the given labels.</exception>
    public Groups Groups(string name, IEnumerable<string>? labels = null)
    {
        string[]? order = labels?.ToArray();
        HashSet<string>? allowed = order?.ToHashSet();
        string LabelOf(TableColumn cells, int row) =>
            allowed?.Contains(cells.Label(row)) == true ? cells.Label(row)
            : cells.IsGap(row) ? throw cells.Gap(row, "Use DropMissing to leave such rows out, or give TableOptions.GapMarks without it if it is a label.")
            : allowed is null ? cells.Label(row)
            : throw cells.Error(row, $"{cells.Quote(row)} is not among the labels that were given.");
        return Mcmc.Groups.Of(Find(name).Read(LabelOf), order);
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

    /// <summary>This table without the rows that have a gap in one of these columns, or in any column if none is named.</summary>
    /// <exception cref="KeyNotFoundException">There is no such column.</exception>
    public Table DropMissing(params string[] names)
    {
        ArgumentNullException.ThrowIfNull(names);
        View[] columns = names.Length == 0 ? _columns : Array.ConvertAll(names, Find);
        return Where(row => !Array.Exists(columns, column => column.Cells.IsGap(column.Rows[row.Index])));
    }

    /// <summary>The rows for which a condition holds, as in <c>table.Where(row => row["Temp"] > 60)</c>. Errors still give the rows of the file.</summary>
    public Table Where(Func<TableRow, bool> keep)
    {
        ArgumentNullException.ThrowIfNull(keep);
        Dictionary<string, View> found = [];
        View FindOnce(string name) => found.GetValueOrDefault(name) ?? (found[name] = Find(name));
        int[] kept = [.. Enumerable.Range(0, Rows).Where(index => keep(new(FindOnce, index)))];

        // The columns of one file share their list of rows.
        var narrowed = _columns.Select(column => column.Rows).Distinct().ToDictionary(rows => rows, rows => Array.ConvertAll(kept, index => rows[index]));
        return new(_source, Array.ConvertAll(_columns, column => column with { Rows = narrowed[column.Rows] }), kept.Length);
    }

    /// <summary>The file, its number of rows and its first names.</summary>
    public override string ToString() => Text.Invariant($"{_source.Name}: {Rows} rows of {Mcmc.ColumnNames.List(ColumnNames, 10)}");

    private View Find(string name)
    {
        if (IndexOf(name) is >= 0 and int index)
        {
            return _columns[index];
        }

        string place = _source.HeaderRow == 0 ? "" : Text.Invariant($" in its header, row {_source.HeaderRow}");
        string doubt = _source.IsEncodingGuessed ? $" The encoding is not known, so these may be garbled. {TableColumn.EncodingAdvice}" : "";
        throw new KeyNotFoundException($"{_source.Name} has no column '{name}'{place}. {Mcmc.ColumnNames.Suggest(name, ColumnNames)}{doubt}");
    }

    /// <summary>A leading # may have been taken for that of a comment. Underscores at the end stay, so that "lp" is not Stan's "lp__".</summary>
    private static string Key(string tidy)
    {
        string name = tidy is ['#', _, ..] ? tidy[1..] : tidy;
        int stem = name.TrimEnd('_').Length;
        return string.Concat(name.Where((c, i) => !char.IsWhiteSpace(c) && (c != '_' || i >= stem))).ToUpperInvariant();
    }

    private InvalidDataException Twice(string name, int first, int second)
    {
        int NumberOf(int index) => 1 + (Array.IndexOf(_source.Columns, _columns[index].Cells) is >= 0 and int inFile ? inFile : index);
        string place = _source.HeaderRow == 0 ? "" : Text.Invariant($", row {_source.HeaderRow}");
        return new(Text.Invariant($"{_source.Name}{place}: Columns {NumberOf(first)} and {NumberOf(second)} both match '{name}'. Rename one."));
    }

    /// <summary>A column, and which of its rows this table has.</summary>
    internal sealed record View(TableColumn Cells, int[] Rows)
    {
        public T[] Read<T>(Func<TableColumn, int, T> read) => Array.ConvertAll(Rows, row => read(Cells, row));
    }
}
