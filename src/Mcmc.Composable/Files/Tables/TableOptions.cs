namespace Mcmc;

/// <summary>Settles what a file leaves open. Whatever is not set is found from the file.</summary>
public sealed record TableOptions
{
    /// <summary>The character between cells. Commas, semicolons, tabs, bars and spaces are found without it.</summary>
    public char? Separator
    {
        get;
        init => field = value is char separator && !CanSeparate(separator)
            ? throw new ArgumentException("Separator must be a tab, a space, or ASCII punctuation other than a quotation mark.", nameof(Separator))
            : value;
    }

    /// <summary>A point or a comma. The other of the two may then group thousands.</summary>
    public char? DecimalMark
    {
        get;
        init => field = value is null or '.' or ','
            ? value
            : throw new ArgumentException($"DecimalMark must be '.' or ',', but is '{value}'.", nameof(DecimalMark));
    }

    /// <summary>The name of the encoding, such as <c>"windows-1252"</c> or <c>"shift_jis"</c>. A byte-order mark overrules it.</summary>
    public string? Encoding { get; init; }

    /// <summary>The row that holds the column names, counted from 1 as an editor counts lines. Rows above it are skipped.</summary>
    public int? HeaderRow
    {
        get;
        init => field = value is null or > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(HeaderRow), Text.Invariant($"HeaderRow must be 1 or more, but is {value}."));
    }

    /// <summary>False for a file whose first row is data. Its columns are then Column1, Column2 and so on.</summary>
    public bool HasHeader { get; init; } = true;

    /// <summary>Names for all the columns of a file with no header. With a <see cref="HeaderRow"/>, they replace the names there.</summary>
    public IReadOnlyList<string>? ColumnNames
    {
        get;
        init => field = value is [] ? throw new ArgumentException("ColumnNames must name a column.", nameof(ColumnNames)) : Copy(value, nameof(ColumnNames));
    }

    /// <summary>True keeps a last row that looks like sums or means. False leaves out such closing rows, or else the last row.</summary>
    public bool? LastRowIsData { get; init; }

    /// <summary>The cells that stand for a missing value, such as <c>"-999"</c>, in place of NA and the like. An empty cell always does.</summary>
    public IReadOnlyList<string>? GapMarks { get; init => field = Copy(value, nameof(GapMarks)); }

    /// <summary>How dates are written, as a format of .NET such as <c>"d/M/yyyy"</c>.</summary>
    public string? DateFormat
    {
        get;
        init => field = value is null || value.Contains('y', StringComparison.Ordinal)
            ? value
            : throw new ArgumentException($"DateFormat must have a year, as in \"d/M/yyyy\", but is \"{value}\".", nameof(DateFormat));
    }

    /// <summary>Whether every line that starts with <c>#</c> is a comment (true), or none is (false).</summary>
    /// <remarks>A row that starts with <c>#N/A</c> or the like is data either way.</remarks>
    public bool? Comments { get; init; }

    internal static bool CanSeparate(char c) => c is '\t' or (>= ' ' and <= '~' and not '"') && !char.IsAsciiLetterOrDigit(c);

    private static string[]? Copy(IReadOnlyList<string>? texts, string option) =>
        texts?.Select(text => text?.Trim() ?? throw new ArgumentException($"{option} must hold no null.", option)).ToArray();
}
