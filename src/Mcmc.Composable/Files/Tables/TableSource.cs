namespace Mcmc;

/// <summary>What the columns of one file share: its options, and the places to which errors point.</summary>
internal sealed class TableSource(TextFile? file, TableOptions options, char separator)
{
    /// <summary>Values from a program, which are written with a decimal point.</summary>
    public static TableSource InMemory() => new(null, new() { DecimalMark = '.' }, ',');

    public string Name => file?.Path ?? "The table";

    public TableOptions Options => options;

    public char Separator => separator;

    public bool IsEncodingGuessed => file is { IsEncodingGuessed: true };

    /// <summary>The line of the header, or 0 if there is none.</summary>
    public int HeaderRow { get; init; }

    /// <summary>The line of each row of data.</summary>
    public List<int> Lines { get; } = [];

    public TableColumn[] Columns { get; set; } = [];

    /// <summary>The decimal marks that the columns of numbers prove.</summary>
    public char[] ProvedMarks => field ??=
        [.. Columns.Select(column => column.Numbers).Where(numbers => numbers.IsNumeric).Select(numbers => numbers.ProvedMark).OfType<char>().Distinct()];

    /// <summary>A row's number in a message: its line as an editor shows it, or in memory its index.</summary>
    public int NumberOf(int row) => file is null ? row : Lines[row];
}
