using System.Reflection;

namespace Mcmc;

/// <summary>Reads F# types by the attributes that their compiler writes, so that FSharp.Core is not a dependency.</summary>
internal static class FSharpMetadata
{
    public const string CoreNamespace = "Microsoft.FSharp.Core";
    public const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic;

    // Values of Microsoft.FSharp.Core.SourceConstructFlags.
    public const int SumType = 1, UnionCase = 8;
    private const int Field = 4, KindMask = 31;

    public static bool IsFunction(Type type) => type is { Namespace: CoreNamespace, Name: "FSharpFunc`2" };

    /// <summary>The properties that are fields of a record or a union. They are not public if the type is private.</summary>
    public static IEnumerable<PropertyInfo> FieldsOf(Type type) =>
        type.GetProperties(Any | BindingFlags.Instance).Where(property => Mapping(property) is [Field, ..]);

    /// <summary>The kind of F# construct, then its places in the source; empty for a member that is none.</summary>
    public static int[] Mapping(MemberInfo member) =>
        member.CustomAttributes.FirstOrDefault(attribute => attribute.AttributeType.Name == "CompilationMappingAttribute") is { } mapping
            ? [.. mapping.ConstructorArguments.Select(argument => argument.Value).OfType<int>().Select((number, i) => i == 0 ? number & KindMask : number)]
            : [];
}
