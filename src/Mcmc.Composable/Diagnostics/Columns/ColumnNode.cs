using System.Collections;
using System.Globalization;

namespace Mcmc;

/// <summary>The number of rows, and the types that a node lies inside, by which a type that contains itself is cut off.</summary>
internal sealed record ColumnScope(int Rows, Type[] Enclosing)
{
    /// <summary>Why columns are lacking. All the scopes of one value share it.</summary>
    public SortedSet<string> Problems { get; } = new(StringComparer.Ordinal);

    /// <summary>The maps and sets that were met. All the scopes of one value share it.</summary>
    public HashSet<string> Keyed { get; } = [];

    /// <summary>Whether maps and sets go by place, as in version 0.1.0.</summary>
    public bool IsByPlace { get; init; }

    /// <summary>If given, only the nodes that lead to this column are made.</summary>
    public string? Wanted { get; init; }

    public bool Wants(string name) => Wanted?.StartsWith(name, StringComparison.Ordinal) ?? true;

    public ColumnScope Inside(Type type) => this with { Enclosing = [.. Enclosing, type] };
}

/// <summary>The columns at one place in a value. Nodes grow as values arrive, so shapes may change from draw to draw.</summary>
internal abstract class ColumnNode
{
    public const string BareName = "x";

    /// <summary>The node for values declared as <paramref name="type"/>, or null if those hold no numbers.</summary>
    public static ColumnNode? For(Type type, string name, ColumnScope scope)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        string bare = name.Length == 0 ? BareName : name;
        bool isAddress = type.IsByRefLike || type.IsPointer || type.IsByRef;
        if (type == typeof(string) || isAddress || !scope.Wants(name) || Members.IsFunction(type) || scope.Enclosing.Contains(type))
        {
            return null;
        }

        return NumberColumn.Holds(type) ? new NumberColumn(bare, scope.Rows)
            : type.IsAssignableTo(typeof(IHasColumns)) ? new OwnColumnsNode(name, scope)
            : type == typeof(Mat) || type == typeof(double[,]) ? new MatrixNode(bare, scope)
            : type.IsAssignableTo(typeof(IEnumerable)) ? OfCollection(type, bare, scope.Inside(type))
            : RecordNode.Of(type, name, scope.Inside(type));
    }

    /// <summary>Writes a value's numbers in a row. Null leaves the row absent.</summary>
    public abstract void Add(object? value, int row);

    public abstract IEnumerable<NumberColumn> Columns();

    protected static string Member(string name, string member) => name.Length == 0 ? member : $"{name}.{member}";

    private static ColumnNode OfCollection(Type type, string name, ColumnScope scope) =>
        (ColumnNode?)KeyedNode.Of(type, ElementType(type), name, scope) ?? new SequenceNode(ElementType(type), name, scope);

    private static Type ElementType(Type sequence)
    {
        Type? enumerable = sequence.GetInterfaces().Append(sequence).FirstOrDefault(face => Members.IsGeneric(face, typeof(IEnumerable<>)));
        return sequence.GetElementType() ?? enumerable?.GenericTypeArguments[0] ?? typeof(object);
    }

    protected sealed class SequenceNode(Type elementType, string name, ColumnScope scope) : ColumnNode
    {
        private readonly List<ColumnNode?> _elements = [];

        public override void Add(object? value, int row)
        {
            int i = 0;
            if (value is Vec<double> or double[])
            {
                foreach (double number in value as double[] ?? ((Vec<double>)value).Span)
                {
                    ((NumberColumn?)Element(i++))?.Add(number, row);
                }
            }
            else if (value is IEnumerable sequence)
            {
                foreach (object? item in sequence)
                {
                    Element(i++)?.Add(item, row);
                }
            }
        }

        public override IEnumerable<NumberColumn> Columns() => _elements.SelectMany(element => element?.Columns() ?? []);

        private ColumnNode? Element(int index)
        {
            if (index == _elements.Count)
            {
                _elements.Add(For(elementType, string.Create(CultureInfo.InvariantCulture, $"{name}[{index}]"), scope));
            }

            return _elements[index];
        }
    }

    private sealed class MatrixNode(string name, ColumnScope scope) : ColumnNode
    {
        private readonly List<List<NumberColumn>> _rows = [];

        public override void Add(object? value, int row)
        {
            Mat matrix = value is double[,] array ? array : value as Mat? ?? default;
            for (int i = 0; i < matrix.Rows; i++)
            {
                if (i == _rows.Count)
                {
                    _rows.Add([]);
                }

                for (int j = 0; j < matrix.Columns; j++)
                {
                    if (j == _rows[i].Count)
                    {
                        _rows[i].Add(new NumberColumn(Text.Invariant($"{name}[{i},{j}]"), scope.Rows));
                    }

                    _rows[i][j].Add(matrix[i, j], row);
                }
            }
        }

        public override IEnumerable<NumberColumn> Columns() => _rows.SelectMany(columns => columns);
    }

    private sealed class OwnColumnsNode(string name, ColumnScope scope) : ColumnNode
    {
        private readonly OrderedDictionary<string, NumberColumn> _all = [];
        private IReadOnlyList<string>? _names;
        private NumberColumn[] _current = [];
        private double[] _values = [];

        public override void Add(object? value, int row)
        {
            if (value is not IHasColumns source)
            {
                return;
            }

            if (!ReferenceEquals(source.ColumnNames, _names))
            {
                _names = source.ColumnNames;
                _current = [.. _names.Select(own => _all.GetValueOrDefault(own) ?? (_all[own] = new NumberColumn(Member(name, own), scope.Rows)))];
                _values = new double[_current.Length];
            }

            source.WriteColumns(_values);
            for (int i = 0; i < _values.Length; i++)
            {
                _current[i].Add(_values[i], row);
            }
        }

        public override IEnumerable<NumberColumn> Columns() => _all.Values;
    }
}
