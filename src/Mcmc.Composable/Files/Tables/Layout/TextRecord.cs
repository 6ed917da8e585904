namespace Mcmc;

/// <summary>The trimmed cells of one record that is not blank, and the line on which it starts.</summary>
internal sealed record TextRecord(int Row, string[] Cells)
{
    public bool StartsWithHash { get; init; }

    public bool StartsWithQuote { get; init; }

    public bool IsIndented { get; init; }

    public bool HasBrokenQuote { get; init; }

    public bool SpansLines { get; init; }

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells, but for empty ones at the end.</summary>
    public int Extent => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool HasNumber => Cells.Any(CellNumber.IsNumber);

    /// <summary>A line such as ---|---, which underlines the header of a table that was printed for reading.</summary>
    public bool IsRule => Filled > 0 && Cells.All(cell => cell.Length == 0 || (cell.Length >= 3 && !cell.AsSpan().ContainsAnyExcept("-=+: ")));

    /// <summary>A cell, or an empty one beyond the end of the record.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public bool Fits(int width) => Cells.Length >= width && Extent <= width;
}
