using System.Globalization;
using System.Text.RegularExpressions;

namespace Mcmc;

/// <summary>Rows that fall into groups with labels, such as the month of each measurement. It never changes.</summary>
public sealed partial class Groups : IGroups
{
    private const int LongestNumber = 30;

    private readonly Dictionary<string, int> _places = [];
    private readonly int[] _indices;

    private Groups(string[] values, string[] labels)
    {
        foreach (string label in labels)
        {
            if (label is null || !_places.TryAdd(label, _places.Count))
            {
                throw new ArgumentException($"labels must be distinct and hold no null, but '{label}' is not.", nameof(labels));
            }
        }

        Labels = labels.AsReadOnly();
        _indices = Array.ConvertAll(values, value => IndexOfKnown(value, nameof(values)));
    }

    /// <summary>The label of each group.</summary>
    /// <remarks>Unless an order is given they are sorted, with numbers by value, whatever the culture and the order of the rows.</remarks>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>The number of groups.</summary>
    public int Count => Labels.Count;

    /// <summary>The number of rows.</summary>
    public int Rows => _indices.Length;

    /// <summary>A new array with each row's place in <see cref="Labels"/>.</summary>
    public int[] Indices => [.. _indices];

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    /// <summary>The groups of these values, one a row. Numbers, enums and the like are labelled as they print in the invariant culture.</summary>
    /// <param name="values">The label of each row.</param>
    /// <param name="labels">All the labels in their order, which may include some that no row has.</param>
    /// <exception cref="ArgumentException">A value is null, empty or not among the labels, or a label is repeated.</exception>
    public static Groups Of<T>(IEnumerable<T> values, IEnumerable<string>? labels = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        string[] rows = [.. values.Select((value, row) => ValueText.Of(value) is { Length: > 0 } label ? label : throw Missing(row, nameof(values)))];
        return new(rows, labels is null ? Sorted([.. rows.Distinct()]) : [.. labels]);
    }

    /// <summary>Where a label stands in <see cref="Labels"/>, or -1.</summary>
    public int IndexOf(string label) => _places.GetValueOrDefault(label ?? throw new ArgumentNullException(nameof(label)), -1);

    /// <summary>A matrix with a row for each row and a column for each group, which is 1 where the row is in the group and otherwise 0.</summary>
    /// <param name="baseline">The label of a group that gets no column, as beside an intercept.</param>
    /// <exception cref="ArgumentException">No group has that label.</exception>
    public Mat Indicators(string? baseline = null)
    {
        int omitted = baseline is null ? -1 : IndexOfKnown(baseline, nameof(baseline));
        int[] groups = [.. Enumerable.Range(0, Count).Where(group => group != omitted)];
        return Mat.Init(Rows, groups.Length, (row, column) => _indices[row] == groups[column] ? 1 : 0);
    }

    /// <summary>The number of rows and the first labels.</summary>
    public override string ToString() => Text.Invariant($"{Rows} rows in {Count} groups: {ColumnNames.List(Labels, 10)}");

    private static ArgumentException Missing(int row, string name) => new(Text.Invariant($"{name}[{row}] is missing, so that row has no group."), name);

    private static string[] Sorted(string[] labels)
    {
        static double? Number(string label) => double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

        // Padding puts "site 2" before "site 10".
        static string Key(string label) => Digits.Replace(label, number => number.Value.PadLeft(LongestNumber, '0'));
        IOrderedEnumerable<string> sorted = labels.All(label => Number(label) is not null)
            ? labels.OrderBy(Number)
            : labels.OrderBy(Key, StringComparer.OrdinalIgnoreCase);
        return [.. sorted.ThenBy(label => label, StringComparer.Ordinal)];
    }

    private int IndexOfKnown(string label, string argument) => IndexOf(label) is >= 0 and int index
        ? index
        : throw new ArgumentException($"'{label}' is not among the labels, which are {ColumnNames.List(Labels, 10)}.", argument);
}
