using System.Reflection;

namespace Mcmc;

/// <summary>The values of Microsoft.FSharp.Core.SourceConstructFlags that matter here.</summary>
internal enum FSharpConstruct
{
    None = 0,
    Union = 1,
    Record = 2,
    Field = 4,
    UnionCase = 8,
}

/// <summary>Reads F# types by the attributes that their compiler writes, so that FSharp.Core is not a dependency.</summary>
internal static class FSharpMetadata
{
    public const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic;

    private const string CoreNamespace = "Microsoft.FSharp.Core", CollectionsNamespace = "Microsoft.FSharp.Collections";
    private const int ConstructMask = 31;

    public static bool IsFunction(Type type) => type is { Namespace: CoreNamespace, Name: "FSharpFunc`2" };

    public static bool IsOption(Type type) => type is { Namespace: CoreNamespace, Name: "FSharpOption`1" or "FSharpValueOption`1" };

    public static bool IsSet(Type type) => type is { Namespace: CollectionsNamespace, Name: "FSharpSet`1" };

    public static bool IsMap(Type type) => type is { Namespace: CollectionsNamespace, Name: "FSharpMap`2" };

    public static bool IsUnion(Type type) => ConstructOf(type) == FSharpConstruct.Union;

    public static bool IsRecordOrUnion(Type type) => ConstructOf(type) is FSharpConstruct.Record or FSharpConstruct.Union;

    /// <summary>Whether the F# compiler made the type, as a record, a union, a class or any other construct.</summary>
    public static bool IsFSharp(Type type) => ConstructOf(type) != FSharpConstruct.None;

    /// <summary>The properties that are fields of a record or a union. They are not public if the type is private.</summary>
    public static IEnumerable<PropertyInfo> FieldsOf(Type type) =>
        type.GetProperties(Any | BindingFlags.Instance).Where(property => ConstructOf(property) == FSharpConstruct.Field);

    /// <summary>The static methods that make the cases of a union, by their tags.</summary>
    public static Dictionary<int, MethodInfo> MakersOf(Type union) => union.GetMethods(Any | BindingFlags.Static)
        .Where(method => ConstructOf(method) == FSharpConstruct.UnionCase)
        .ToDictionary(method => Mapping(method)[1]);

    private static FSharpConstruct ConstructOf(MemberInfo member) => (FSharpConstruct)(Mapping(member).FirstOrDefault() & ConstructMask);

    /// <summary>The flags of the construct, then its places in the source. Empty for a member that F# did not make.</summary>
    private static int[] Mapping(MemberInfo member)
    {
        CustomAttributeData? mapping = member.CustomAttributes.FirstOrDefault(attribute => attribute.AttributeType.Name == "CompilationMappingAttribute");
        return mapping is null ? [] : [.. mapping.ConstructorArguments.Select(argument => argument.Value).OfType<int>()];
    }
}
