namespace Mcmc;

/// <summary>Settles what a file leaves open. Whatever is not set is found from the file.</summary>
public sealed record TableOptions
{
    /// <summary>The character between cells. Commas, semicolons, tabs and bars are found without it.</summary>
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

    /// <summary>Whether every line that starts with <c>#</c> is a comment (true), or none is (false).</summary>
    /// <remarks>A row that starts with <c>#N/A</c> or the like is data either way.</remarks>
    public bool? Comments { get; init; }

    internal static bool CanSeparate(char c) => c is '\t' or (>= ' ' and <= '~' and not '"') && !char.IsAsciiLetterOrDigit(c);
}
