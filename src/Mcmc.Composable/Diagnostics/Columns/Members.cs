using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>What saving needs to know about types and their fields.</summary>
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

    /// <summary>The name in the source, without what a compiler adds for a property or a captured parameter.</summary>
    public static string NameOf(FieldInfo field) => field.Name[0] == '<' ? field.Name[1..field.Name.IndexOf('>')] : field.Name.Split('@')[0];

    public static string NameOf(Type type) => type.Name.Split('`')[0];

    public static bool IsCaptured(FieldInfo field) => field.Name.EndsWith(">P", StringComparison.Ordinal);

    /// <summary>Captured parameters and F# fields are not marked read-only even when they are.</summary>
    public static bool IsUnmarked(FieldInfo field) => IsCaptured(field) || Lineage(field.DeclaringType!).Any(type => FSharpKind(type) != 0);

    public static bool IsOurs(Type type) => type.Assembly == typeof(Stepper).Assembly || type.Assembly == typeof(Rng).Assembly;

    public static bool IsDotNets(Type type) => type.Namespace?.Split('.')[0] is nameof(System) or nameof(Microsoft);

    /// <summary>Whether no later release of this library or of .NET can change the field: it is the user's, or is public, or backs a public property.</summary>
    public static bool IsLasting(FieldInfo field) => field.DeclaringType is not { } owner || !(IsOurs(owner) || IsDotNets(owner)) || owner.IsAssignableTo(typeof(ITuple))
        || FSharpKind(owner) != 0 || (owner.IsVisible && (field.IsPublic || owner.GetProperty(NameOf(field), Declared & ~BindingFlags.NonPublic) is not null));

    public static bool IsGeneric(Type type, Type definition) => type.IsGenericType && type.GetGenericTypeDefinition() == definition;

    public static bool IsFunction(Type type) => Lineage(type).Any(each => each == typeof(Delegate) || each.Name == "FSharpFunc`2");

    /// <summary>Whether values are just their fields, with no identity: structs, records, tuples and unions.</summary>
    public static bool IsData(Type type) =>
        type.IsValueType || type.IsAssignableTo(typeof(ITuple)) || type.GetMethod("<Clone>$") is not null || type.Name.StartsWith("<>f__AnonymousType", StringComparison.Ordinal)
        || Lineage(type).Any(each => FSharpKind(each) is 1 or 2);

    /// <summary>The values of Microsoft.FSharp.Core.SourceConstructFlags: 1 for a union, 2 for a record, 3 for a class. 0 outside F#.</summary>
    public static int FSharpKind(Type type) =>
        type.CustomAttributes.FirstOrDefault(attribute => attribute.AttributeType.Name == "CompilationMappingAttribute")?.ConstructorArguments is [{ Value: int flags }, ..] ? flags & 31 : 0;

    /// <summary>The names that an enum's or an F# union's numbers stand for, so that a change of their order is noticed.</summary>
    public static string TagsOf(Type type)
    {
        const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic;
        Type? holder = type.IsEnum ? type : FSharpKind(type) == 1 ? type.GetNestedType("Tags", Any) : null;
        return holder is null
            ? ""
            : $"<{string.Join(',', holder.GetFields(Any | BindingFlags.Static).Select(tag => Text.Invariant($"{tag.Name}={tag.GetRawConstantValue()}")).Order(StringComparer.Ordinal))}>";
    }

    /// <summary>The types that a value declared as <paramref name="type"/> can have, as far as its own assembly tells.</summary>
    public static Type[] CasesOf(Type type)
    {
        IEnumerable<Type> candidates = type.IsSealed || type.IsAssignableTo(typeof(ITuple)) && !type.IsInterface ? [type]
            : FSharpKind(type) == 1 ? [type, .. type.GetNestedTypes(BindingFlags.Public | BindingFlags.NonPublic)]
            : [type, .. TypesIn(type.Assembly).Where(each => type.IsInterface || each.BaseType != typeof(object))];
        return [.. candidates.Select(each => Closed(each, type)).OfType<Type>().Where(each => !each.IsAbstract && each.IsAssignableTo(type)).Distinct()
            .OrderBy(each => each != type).ThenBy(NameOf, StringComparer.Ordinal).ThenBy(each => each.FullName, StringComparer.Ordinal)];
    }

    private static IEnumerable<Type> TypesIn(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partly)
        {
            return partly.Types.OfType<Type>();
        }
    }

    /// <summary>A generic case takes the arguments of the declared type, as in <c>Leaf&lt;T&gt; : Tree&lt;T&gt;</c>.</summary>
    private static Type? Closed(Type candidate, Type declared)
    {
        if (!candidate.IsGenericTypeDefinition)
        {
            return candidate;
        }

        bool fits = declared.IsGenericType && candidate.GetGenericArguments().Length == declared.GenericTypeArguments.Length
            && Lineage(candidate).Concat(candidate.GetInterfaces()).Any(each => IsGeneric(each, declared.GetGenericTypeDefinition()));
        try
        {
            return fits ? candidate.MakeGenericType(declared.GenericTypeArguments) : null;
        }
        catch (ArgumentException)
        {
            // Its constraints rule these arguments out, so no value can be of this case.
            return null;
        }
    }
}
