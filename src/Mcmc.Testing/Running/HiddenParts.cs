using System.Collections;
using System.Globalization;

namespace Mcmc.Testing;

/// <summary>
/// Columns for the parts of states that have none in a trace: text, the inside of a type that holds itself, and what a subclass adds.
/// The first few places get columns of their own. Like parts of a tree are also summed, which reaches any depth.
/// </summary>
internal sealed class HiddenParts
{
    private const int MostDepth = 500, MostPartsOfState = 100_000;
    private readonly OrderedDictionary<string, NumberColumn> _columns = [];
    private readonly HashSet<object> _ancestors = new(ReferenceEqualityComparer.Instance);
    private readonly SortedSet<string> _unseen = new(StringComparer.Ordinal);
    private readonly int _rows;
    private int _row, _partsOfState;

    private HiddenParts(int rows) => _rows = rows;

    public IEnumerable<NumberColumn> Columns => _columns.Values;

    /// <summary>Functions, private fields, and whatever lies too deep.</summary>
    public IEnumerable<string> Unseen => _unseen;

    /// <summary>Each column has one extra row, as in a <see cref="ColumnTable"/>.</summary>
    public static HiddenParts Of<TState>(TState[] states)
    {
        var parts = new HiddenParts(states.Length + 1);
        var root = new Place("", typeof(TState), []);
        for (; root.MayHide && parts._row < states.Length; parts._row++)
        {
            parts._partsOfState = 0;
            parts.Visit(states[parts._row], root);
        }

        return parts;
    }

    /// <summary>FNV-1a, from 0 to 1. A string's own hash differs from process to process.</summary>
    private static double Hash(string text) => text.Aggregate(2166136261u, (hash, letter) => (hash ^ letter) * 16777619u) / (double)uint.MaxValue;

    private void Visit(object? value, Place place)
    {
        if (value is null || !place.MayHide)
        {
            return;
        }

        if (NumberColumn.Holds(value.GetType()))
        {
            AddIfHidden(place, "", value is char letter ? letter : Convert.ToDouble(value, CultureInfo.InvariantCulture));
            return;
        }

        var stored = StoredParts.Of(value.GetType());
        if (stored.IsText)
        {
            AddText(place, value as string ?? Text.Of(value));
        }
        else if (stored.IsFunction || _ancestors.Count == MostDepth || ++_partsOfState > MostPartsOfState)
        {
            _unseen.Add(place.Name);
        }
        else if (_ancestors.Add(value))
        {
            VisitInside(value, stored, place);
            _ancestors.Remove(value);
        }
    }

    private void VisitInside(object value, StoredParts stored, Place place)
    {
        if (value is IHasColumns or Mat)
        {
            double[] numbers = value is Mat matrix ? matrix.Span.ToArray() : new double[((IHasColumns)value).ColumnNames.Count];
            (value as IHasColumns)?.WriteColumns(numbers);
            VisitElements(place.IsHidden ? numbers : [], place);
        }
        else if (value is IEnumerable items)
        {
            VisitElements(items, place);
        }
        else
        {
            VisitFields(value, stored, place);
        }
    }

    private void VisitElements(IEnumerable items, Place place)
    {
        int count = 0;
        foreach (object? item in items)
        {
            Visit(item, place.Element(count++));
        }

        // Elements that have no columns do not show how many they are.
        Add(place, "'s length", count);
    }

    private void VisitFields(object value, StoredParts stored, Place place)
    {
        string caseName = stored.CaseOf(value);
        if (stored.IsUnion ? !stored.IsWrapper : value.GetType() != place.Type)
        {
            place = place.Case(caseName, value.GetType());
            AddIfHidden(place, "'s count", 1, absent: 0);
        }

        foreach (StoredPart part in stored.In(value, caseName))
        {
            Place inner = place.Field(part, caseName);
            if (part.Read is null)
            {
                _unseen.Add(inner.Name);
            }
            else if (inner.MayHide)
            {
                Visit(part.Read(value), inner);
            }
        }
    }

    /// <summary>The hash tells a few texts apart. Among many it is uniform whatever the kernel does, so the letters are read too.</summary>
    private void AddText(Place place, string text)
    {
        Add(place, "'s hash", Hash(text));
        Add(place, "'s length", text.Length);
        if (text.Length > 0)
        {
            Add(place, "'s first letter", text[0]);
            Add(place, "'s last letter", text[^1]);
            Add(place, "'s mean letter", text.Average(letter => letter));
        }
    }

    private void AddIfHidden(Place place, string aspect, double value, double absent = double.NaN)
    {
        if (place.IsHidden)
        {
            Add(place, aspect, value, absent);
        }
    }

    private void Add(Place place, string aspect, double value, double absent = double.NaN)
    {
        if (!place.Columns.TryGetValue(aspect, out (NumberColumn? Own, NumberColumn? Sum) found))
        {
            NumberColumn? own = place.HasOwnColumns ? Column(place.Name + aspect, absent) : null;
            NumberColumn? sum = place.Pool is null ? null : Column($"{place.Pool} (the sum of every {place.Kind}{aspect})", 0);
            place.Columns[aspect] = found = (own, sum);
        }

        found.Own?.Add(value, _row);
        found.Sum?.Add(found.Sum.Values[_row] + value, _row);
    }

    private NumberColumn Column(string name, double absent) => _columns.GetValueOrDefault(name) ?? (_columns[name] = new(name, _rows, absent));
}
