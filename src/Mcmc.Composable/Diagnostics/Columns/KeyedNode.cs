using System.Collections;
using System.Globalization;
using System.Reflection;

namespace Mcmc;

/// <summary>
/// The columns of a map by its keys, or for a set whether each item is in it. By place they would pool different keys.
/// Entries whose keys make no name, such as drawn real numbers, do go by their place among such entries.
/// </summary>
internal sealed class KeyedNode : ColumnNode
{
    // Keys that are new at every draw, such as running numbers, would take memory in the square of the draws.
    private const int MostNumbers = 1 << 25, KeysAlwaysKept = 256;

    private readonly Dictionary<string, ColumnNode?> _byKey = [];
    private readonly ColumnNode _unnamed;
    private readonly PropertyInfo? _key, _value;
    private readonly string _name;
    private readonly ColumnScope _scope;

    private KeyedNode(Type entry, bool isMap, string name, ColumnScope scope)
    {
        (_name, _scope, _unnamed) = (name, scope, new SequenceNode(entry, name, scope));
        scope.Keyed.Add(name);
        (_key, _value) = isMap ? (entry.GetProperty("Key"), entry.GetProperty("Value")) : (null, null);
    }

    /// <summary>Null for a sequence that is neither a map nor a set.</summary>
    public static KeyedNode? Of(Type type, Type entry, string name, ColumnScope scope)
    {
        bool Is(params Type[] faces) => type.GetInterfaces().Append(type).Any(face => faces.Any(wanted => Members.IsGeneric(face, wanted)));
        bool isMap = Is(typeof(IReadOnlyDictionary<,>), typeof(IDictionary<,>)) && Members.IsGeneric(entry, typeof(KeyValuePair<,>));
        bool isSet = FSharpMetadata.IsSet(type) || Is(typeof(IReadOnlySet<>), typeof(ISet<>), typeof(System.Collections.Immutable.IImmutableSet<>));
        return (isMap || isSet) && !scope.IsByPlace ? new(entry, isMap, name, scope) : null;
    }

    public override void Add(object? value, int row)
    {
        object?[] entries = value is IEnumerable items ? [.. items.Cast<object?>()] : [];
        List<object?> unnamed = [];
        foreach (object? entry in entries)
        {
            if (KeyText.Of(_key is null ? entry : _key.GetValue(entry)) is { } key)
            {
                NodeOf(key, entries.Length)?.Add(_value is null ? 1.0 : _value.GetValue(entry), row);
            }
            else
            {
                unnamed.Add(entry);
            }
        }

        _unnamed.Add(unnamed, row);
    }

    public override IEnumerable<NumberColumn> Columns()
    {
        static double? Number(string key) => double.TryParse(key, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
        IEnumerable<string> keys = _byKey.Keys.OrderBy(Number).ThenBy(key => key, StringComparer.Ordinal);
        return keys.SelectMany(key => _byKey[key]?.Columns() ?? []).Concat(_unnamed.Columns());
    }

    private ColumnNode? NodeOf(string key, int entries)
    {
        if (_byKey.TryGetValue(key, out ColumnNode? node))
        {
            return node;
        }

        if (_byKey.Count >= entries + Math.Max(KeysAlwaysKept, MostNumbers / _scope.Rows))
        {
            _scope.Problems.Add($"'{_name}' has too many different keys for a column each, so some are left out. Keep a summary of it instead.");
            return null;
        }

        string name = $"{_name}[{key}]";
        return !_scope.Wants(name) ? null
            : _byKey[key] = _value is null ? new NumberColumn(name, _scope.Rows, absent: 0) : For(_value.PropertyType, name, _scope);
    }
}
