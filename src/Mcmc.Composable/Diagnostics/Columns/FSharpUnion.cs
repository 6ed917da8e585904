using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The cases of an F# union and their fields.</summary>
internal sealed class FSharpUnion
{
    private static readonly ConditionalWeakTable<Type, FSharpUnion?> ByCase = [];

    private readonly Dictionary<int, MethodInfo> _makers;
    private readonly MethodInfo _tag;

    private FSharpUnion(Type type)
    {
        IsOption = FSharpMetadata.IsOption(type);
        _tag = type.GetMethod("get_Tag", FSharpMetadata.Any | BindingFlags.Instance) ?? type.GetMethod("GetTag", FSharpMetadata.Any | BindingFlags.Static)!;
        _makers = FSharpMetadata.MakersOf(type);
    }

    /// <summary>Whether the union only wraps its contents, as an option or a union of one case does.</summary>
    public bool IsWrapper => IsOption || _makers.Count == 1;

    public bool IsOption { get; }

    public static FSharpUnion? Of(Type type) => FSharpMetadata.IsUnion(type) ? new(type) : null;

    /// <summary>The union that a value is a case of, or null.</summary>
    public static FSharpUnion? Holding(object value) =>
        ByCase.GetValue(value.GetType(), type => Members.Lineage(type).Select(Of).LastOrDefault(union => union is not null));

    // A case is made by NewCase(...) if it has fields, and otherwise read from get_Case().
    public string CaseOf(object value) => MakerOf(value).Name switch
    {
        ['g', 'e', 't', '_', .. var name] => name,
        ['N', 'e', 'w', .. var name] => name,
        var name => name,
    };

    /// <summary>The fields of the value's case. They are found from its maker, since the cases of a struct may share a field.</summary>
    public PropertyInfo[] FieldsOf(object value)
    {
        PropertyInfo[] fields = [.. FSharpMetadata.FieldsOf(value.GetType())];
        static string ParameterFor(string field) => char.IsUpper(field[0]) ? char.ToLowerInvariant(field[0]) + field[1..] : "_" + field;
        return [.. MakerOf(value).GetParameters().SelectMany(parameter => fields.Where(field => ParameterFor(field.Name) == parameter.Name).Take(1))];
    }

    /// <summary>Whether the fields are a single one that the user did not name.</summary>
    public bool IsBare(PropertyInfo[] fields) => IsOption || fields is [{ Name: "Item" }];

    private MethodInfo MakerOf(object value) => _makers[(int)(_tag.IsStatic ? _tag.Invoke(null, [value]) : _tag.Invoke(value, null))!];
}
