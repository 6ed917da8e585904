using System.Reflection;

namespace Mcmc;

/// <summary>Reads an F# union by the attributes that its compiler writes, so that FSharp.Core is not a dependency.</summary>
internal sealed class FSharpUnion
{
    // Values of Microsoft.FSharp.Core.SourceConstructFlags.
    private const int KindMask = 31, SumType = 1, Field = 4, UnionCase = 8;
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic;
    private readonly Dictionary<int, string> _caseNames;
    private readonly MethodInfo _tag;

    private FSharpUnion(Type type)
    {
        IsOption = type.Namespace == "Microsoft.FSharp.Core" && type.Name is "FSharpOption`1" or "FSharpValueOption`1";
        _tag = type.GetMethod("get_Tag", Any | BindingFlags.Instance) ?? type.GetMethod("GetTag", Any | BindingFlags.Static)!;

        // A case is made by NewCase(...) if it has fields, and otherwise read from get_Case().
        _caseNames = type.GetMethods(Any | BindingFlags.Static)
            .Select(method => (Method: method, Mapping: Mapping(method)))
            .Where(maker => maker.Mapping is [UnionCase, _])
            .ToDictionary(
                maker => maker.Mapping[1],
                maker => maker.Method.Name.StartsWith("get_", StringComparison.Ordinal) ? maker.Method.Name[4..]
                    : maker.Method.Name.StartsWith("New", StringComparison.Ordinal) ? maker.Method.Name[3..] : maker.Method.Name);
    }

    public bool IsOption { get; }

    public static FSharpUnion? Of(Type type) => Mapping(type) is [SumType] ? new(type) : null;

    public string CaseOf(object value) => _caseNames[TagOf(value)];

    public IEnumerable<PropertyInfo> FieldsOf(object value) => value.GetType().GetProperties(Any | BindingFlags.Instance)
        .Where(property => Mapping(property) is [Field, int tag, _] && tag == TagOf(value))
        .OrderBy(property => Mapping(property)[2]);

    private static int[] Mapping(MemberInfo member) =>
        member.CustomAttributes.FirstOrDefault(attribute => attribute.AttributeType.Name == "CompilationMappingAttribute") is { } mapping
            ? [.. mapping.ConstructorArguments.Select(argument => argument.Value).OfType<int>().Select((number, i) => i == 0 ? number & KindMask : number)]
            : [];

    private int TagOf(object value) => (int)(_tag.IsStatic ? _tag.Invoke(null, [value]) : _tag.Invoke(value, null))!;
}
