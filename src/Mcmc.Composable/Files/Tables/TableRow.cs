namespace Mcmc;

/// <summary>One row of a table, as <see cref="Table.Where"/> shows it.</summary>
public sealed class TableRow
{
    private readonly Func<string, Table.View> _find;

    internal TableRow(Func<string, Table.View> find, int index) => (_find, Index) = (find, index);

    /// <summary>Its place in the table, counted from 0.</summary>
    public int Index { get; }

    /// <summary>Its number in a column, or NaN for a gap.</summary>
    public double this[string name] => _find(name).Cells.NumberOrNaN(_find(name).Rows[Index]);

    /// <summary>Its text in a column.</summary>
    public string Text(string name) => _find(name).Cells.Label(_find(name).Rows[Index]);
}
