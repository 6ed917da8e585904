using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>The bases, fields and names of types, as the source has them.</summary>
internal static class Members
{
    public const BindingFlags Declared = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private static readonly ConditionalWeakTable<Type, FieldInfo[]> KnownFields = [];

    /// <summary>The type and its bases, from the most derived.</summary>
    public static IEnumerable<Type> Lineage(Type type)
    {
        for (Type? each = type; each is not null; each = each.BaseType)
        {
            yield return each;
        }
    }

    /// <summary>All instance fields by name, so that their order in the source does not matter.</summary>
    public static FieldInfo[] FieldsOf(Type type) =>
        KnownFields.GetValue(type, key => [.. Lineage(key).SelectMany(each => each.GetFields(Declared)).OrderBy(NameOf, StringComparer.Ordinal)]);

    /// <summary>The properties and fields that a user would call the contents of a record, in the order of the source.</summary>
    public static IEnumerable<MemberInfo> PublicOf(Type type)
    {
        const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance;
        IEnumerable<MemberInfo> properties = type.GetProperties(Visible)
            .Where(property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0)
            .Concat(FSharpMetadata.FieldsOf(type));

        // F# stores the property X in a field X@, which is public if X is mutable or the type is from a script.
        IEnumerable<MemberInfo> fields = type.GetFields(Visible).Where(field => !field.Name.EndsWith('@'));
        return properties.OrderBy(member => member.MetadataToken).Concat(fields).DistinctBy(member => member.Name);
    }

    public static Func<object, object?> Reader(MemberInfo member) => member is PropertyInfo property ? property.GetValue : ((FieldInfo)member).GetValue;

    /// <summary>The name in the source, without what a compiler adds for a property or a captured parameter.</summary>
    public static string NameOf(FieldInfo field) => field.Name[0] == '<' ? field.Name[1..field.Name.IndexOf('>')] : field.Name.Split('@')[0];

    public static string NameOf(Type type) => type.Name.Split('`')[0];

    public static bool IsGeneric(Type type, Type definition) => type.IsGenericType && type.GetGenericTypeDefinition() == definition;

    public static bool IsFunction(Type type) => Lineage(type).Any(each => each == typeof(Delegate) || FSharpMetadata.IsFunction(each));
}
