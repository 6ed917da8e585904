namespace Mcmc.Testing;

/// <summary>One place in a state, for <see cref="HiddenParts"/>. Places are made as values reach them.</summary>
/// <param name="name">The path from the state, as a column would be named.</param>
/// <param name="declared">The declared type.</param>
/// <param name="enclosing">The types that it lies inside.</param>
internal sealed class Place(string name, Type declared, Type[] enclosing)
{
    private const int OwnLevels = 2, OwnElements = 32, OwnHiddenElements = 4;
    private readonly Dictionary<object, Place> _inner = [];
    private readonly bool _holdsOnlyNumbers = HoldsOnlyNumbers(declared);

    private enum Step
    {
        Part,
        Case,
        Subclass,
        LateElement,
    }

    public Type Type { get; } = Nullable.GetUnderlyingType(declared) ?? declared;

    public string Name => name.Length == 0 ? ColumnNode.BareName : name;

    /// <summary>Whether a trace has no column for a number here.</summary>
    public bool IsHidden { get; private init; }

    public bool MayHide => IsHidden || !_holdsOnlyNumbers;

    public bool HasOwnColumns { get; private init; } = true;

    /// <summary>The tree or the long sequence to whose sums this place adds, if any.</summary>
    public string? Pool { get; private init; }

    /// <summary>What like places have in common, such as Node.Weight.</summary>
    public string Kind { get; private init; } = "element";

    public Dictionary<string, (NumberColumn? Own, NumberColumn? Sum)> Columns { get; } = [];

    /// <summary>Places with no columns of their own are shared by kind, so a tree of any size needs only a few.</summary>
    private Dictionary<(string Kind, Type Type), Place> Shared { get; init; } = [];

    public Place Field(StoredPart part, string owner) =>
        _inner.GetValueOrDefault(part) ?? (_inner[part] = Inside(Joined(name, part.Name), part.Type, Joined(owner, part.Name), Step.Part));

    public Place Case(string caseName, Type type)
    {
        // The columns of a concrete class leave out what its subclasses add.
        bool isSubclass = !Type.IsAbstract && Type != typeof(object) && !StoredParts.Of(type).IsUnion;
        return _inner.GetValueOrDefault((caseName, type))
            ?? (_inner[(caseName, type)] = Inside(Joined(name, caseName), type, caseName, isSubclass ? Step.Subclass : Step.Case));
    }

    public Place Element(int index)
    {
        int firstLate = IsHidden ? OwnHiddenElements : OwnElements, key = Math.Min(index, firstLate);
        Step step = key == firstLate ? Step.LateElement : Step.Part;
        return _inner.GetValueOrDefault(key)
            ?? (_inner[key] = Inside(Text.Invariant($"{Name}[{key}]"), Contents.ElementOf(Type) ?? typeof(object), Kind, step));
    }

    private static string Joined(string path, string step) => path.Length == 0 || step.Length == 0 ? path + step : $"{path}.{step}";

    private static bool HoldsOnlyNumbers(Type type)
    {
        HashSet<Type> seen = [];
        while (type != typeof(string) && Contents.ElementOf(type) is { } element && seen.Add(type))
        {
            type = element;
        }

        return NumberColumn.Holds(Nullable.GetUnderlyingType(type) ?? type) || type == typeof(Mat) || type.IsAssignableTo(typeof(IHasColumns));
    }

    private Place Inside(string path, Type type, string kind, Step step)
    {
        Type[] around = step == Step.Case && type == Type ? enclosing : [.. enclosing, Type];
        int level = around.Count(outer => outer == type);
        bool hasOwnColumns = HasOwnColumns && step != Step.LateElement && level <= OwnLevels;
        if (!hasOwnColumns && Pool is not null && Shared.TryGetValue((kind, type), out Place? like))
        {
            return like;
        }

        var place = new Place(path, type, around)
        {
            IsHidden = IsHidden || level > 0 || step == Step.Subclass,
            HasOwnColumns = hasOwnColumns,
            Pool = Pool ?? (level > 0 || step == Step.LateElement ? Name : null),
            Kind = kind,
            Shared = Pool is null ? [] : Shared,
        };
        if (!hasOwnColumns)
        {
            place.Shared[(kind, type)] = place;
        }

        return place;
    }
}
