using System.Data;
using System.Reflection;

namespace Mcmc;

public sealed partial class Table
{
    /// <summary>Reads a file of at most 256 MiB, finding its encoding, separator, header and decimal mark.</summary>
    /// <exception cref="InvalidDataException">The file is not a table, or is too large. The message says what to change.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static Table Read(string path, TableOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        TableSource source = TableReader.Read(new TextFile(path, options?.Encoding), options ?? new());
        int[] rows = AllRows(source.Lines.Count);
        return new(source, [.. source.Columns.Where(column => column.Name.Length > 0).Select(column => new View(column, rows))], rows.Length);
    }

    /// <summary>A table of one column, to which <see cref="With"/> adds others.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">Numbers, text, Booleans, dates, enums or F# cases. Null, None and NaN are gaps.</param>
    public static Table Of<T>(string name, IEnumerable<T> values)
    {
        View column = InMemory(name, values);
        return new(column.Cells.Source, [column], column.Rows.Length);
    }

    /// <summary>A table with a row for each record, anonymous ones included, and a column for each public property or field.</summary>
    /// <exception cref="ArgumentException">A record is null, or the type has no such members.</exception>
    public static Table OfRecords<T>(IEnumerable<T> records)
    {
        ArgumentNullException.ThrowIfNull(records);
        object[] rows = [.. records.Select(record => (object?)record ?? throw new ArgumentException("records must hold no null.", nameof(records)))];
        Type type = typeof(T) == typeof(object) && rows.Length > 0 ? rows[0].GetType() : typeof(T);
        MemberInfo[] members = [.. Members.PublicOf(type)];
        if (members.Length == 0 || type.IsAssignableTo(typeof(System.Collections.IEnumerable)))
        {
            throw new ArgumentException($"records must have a property for each column, but are of the type '{Members.NameOf(type)}'.", nameof(records));
        }

        return new(TableSource.InMemory(), Array.ConvertAll(members, member => InMemory(member.Name, rows.Select(Members.Reader(member)))), rows.Length);
    }

    /// <summary>The remaining rows of a database's result, or of a <see cref="DataTable"/>'s reader. The reader is left open.</summary>
    public static Table OfReader(IDataReader reader)
    {
        ArgumentNullException.ThrowIfNull(reader);
        TableSource source = TableSource.InMemory();
        TableColumn[] columns = [.. Enumerable.Range(0, reader.FieldCount).Select(i => new TableColumn(reader.GetName(i), source))];
        int count = 0;
        for (; reader.Read(); count++)
        {
            for (int i = 0; i < columns.Length; i++)
            {
                columns[i].Add(ValueText.Of(reader.GetValue(i)));
            }
        }

        int[] rows = AllRows(count);
        return new(source, Array.ConvertAll(columns, column => new View(column, rows)), count);
    }

    /// <summary>This table with one more column, or with new values for the column of exactly this name.</summary>
    /// <inheritdoc cref="Of" path="/param"/>
    /// <exception cref="ArgumentException">There is not one value for each row.</exception>
    public Table With<T>(string name, IEnumerable<T> values)
    {
        View added = InMemory(name, values);
        Require.Length(added.Rows.Length, Rows, nameof(values));
        int place = ColumnNames.ToList().IndexOf(TableColumn.Tidy(name));
        return new(_source, place < 0 ? [.. _columns, added] : [.. _columns[..place], added, .. _columns[(place + 1)..]], Rows);
    }

    private static int[] AllRows(int count) => [.. Enumerable.Range(0, count)];

    private static View InMemory<T>(string name, IEnumerable<T> values)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(values);
        var column = TableColumn.Of(name, TableSource.InMemory(), values.Select(value => ValueText.Of(value)));
        return new(column, AllRows(column.Length));
    }
}
