using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc.Testing;

/// <summary>One thing that a value stores.</summary>
internal sealed class StoredPart(string name, Type type, Func<object, object?>? read)
{
    /// <summary>Empty for the only field of a union's case.</summary>
    public string Name => name;

    public Type Type => type;

    /// <summary>Null if it is private. It may then be a cache, which a right kernel is free to change.</summary>
    public Func<object, object?>? Read => read;
}

/// <summary>What the values of one class store, leaving out the properties that they only compute.</summary>
internal sealed class StoredParts
{
    private static readonly ConditionalWeakTable<Type, StoredParts> Known = [];
    private readonly ConcurrentDictionary<string, StoredPart[]> _ofCases = new();
    private readonly FSharpUnion? _union;
    private readonly StoredPart[] _fields;
    private readonly string _name;

    private StoredParts(Type type)
    {
        _union = Members.Lineage(type).Select(FSharpUnion.Of).LastOrDefault(union => union is not null);
        bool isOurs = type.Namespace is "Mcmc" or "Mcmc.Testing";
        _fields = _union is null ? [.. Members.FieldsOf(type).Select(field => PartOf(type, field)).Where(part => part.Read is not null || !isOurs)] : [];
        (_name, IsFunction) = (Members.NameOf(type), Members.IsFunction(type));

        // Such as a Guid, a date or a BigInteger.
        bool printsItsContents = type.IsAssignableTo(typeof(IFormattable)) && type.Namespace?.Split('.')[0] == nameof(System);
        IsText = type == typeof(string) || (printsItsContents && _fields.Any(part => part.Read is null));
    }

    public bool IsFunction { get; }

    public bool IsText { get; }

    public bool IsUnion => _union is not null;

    /// <summary>Whether the class is an option or a union of one case, whose contents take its own name.</summary>
    public bool IsWrapper => _union is { IsWrapper: true };

    public static StoredParts Of(Type type) => Known.GetValue(type, key => new(key));

    /// <summary>The name of a union's case, or else of the class.</summary>
    public string CaseOf(object value) => _union?.CaseOf(value) ?? _name;

    public StoredPart[] In(object value, string caseName) =>
        _union is null ? _fields : _ofCases.GetOrAdd(caseName, static (_, given) => PartsOfCase(given._union, given.value), (_union, value));

    private static StoredPart[] PartsOfCase(FSharpUnion union, object value)
    {
        PropertyInfo[] fields = union.FieldsOf(value);
        return [.. fields.Select(field => new StoredPart(union.IsBare(fields) ? "" : field.Name, field.PropertyType, field.GetValue))];
    }

    /// <summary>A field counts as public if a public property has its name: _rate, m_rate or rate for Rate.</summary>
    private static StoredPart PartOf(Type type, FieldInfo field)
    {
        string name = Members.NameOf(field), stem = name.StartsWith("m_", StringComparison.Ordinal) ? name[2..] : name.TrimStart('_');
        PropertyInfo? property = type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(each => each.GetMethod is { IsPublic: true } && each.GetIndexParameters().Length == 0 && !each.PropertyType.IsByRefLike)
            .Concat(FSharpMetadata.FieldsOf(type))
            .FirstOrDefault(each => each.Name.Equals(stem, StringComparison.OrdinalIgnoreCase));
        return property is not null ? new(property.Name, property.PropertyType, property.GetValue)
            : new(name, field.FieldType, field.IsPublic ? field.GetValue : null);
    }
}
