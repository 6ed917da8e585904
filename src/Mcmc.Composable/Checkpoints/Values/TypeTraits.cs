using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Whose a type is, and how far its fields can be relied on.</summary>
internal static class TypeTraits
{
    public static bool IsOurs(Type type) => type.Assembly == typeof(Stepper).Assembly || type.Assembly == typeof(Rng).Assembly;

    public static bool IsOfDotNet(Type type) => type.Namespace?.Split('.')[0] is nameof(System) or nameof(Microsoft);

    /// <summary>Whether values are just their fields, with no identity: structs, records, tuples and unions.</summary>
    public static bool IsData(Type type)
    {
        bool isRecord = type.GetMethod("<Clone>$") is not null;
        bool isAnonymous = type.Name.StartsWith("<>f__AnonymousType", StringComparison.Ordinal);
        return type.IsValueType || IsTuple(type) || isRecord || isAnonymous || Members.Lineage(type).Any(FSharpMetadata.IsRecordOrUnion);
    }

    public static bool IsTuple(Type type) => type.IsAssignableTo(typeof(ITuple));

    /// <summary>An inline array or a fixed buffer, which holds more than the one field that reflection shows.</summary>
    public static bool IsBuffer(Type type) => type.IsDefined(typeof(InlineArrayAttribute)) || type.IsDefined(typeof(UnsafeValueTypeAttribute));

    /// <summary>Whether the field holds a parameter of a primary constructor.</summary>
    public static bool IsCapturedParameter(FieldInfo field) => field.Name.EndsWith(">P", StringComparison.Ordinal);

    /// <summary>Captured parameters and the fields of F# types are not marked read-only, even if they never change.</summary>
    public static bool MayBeFixed(FieldInfo field) => IsCapturedParameter(field) || Members.Lineage(field.DeclaringType!).Any(FSharpMetadata.IsFSharp);

    /// <summary>Whether no later release of this library or of .NET can change the field: it is the user's, or is part of a public surface.</summary>
    public static bool IsLasting(FieldInfo field)
    {
        Type owner = field.DeclaringType!;
        if (!(IsOurs(owner) || IsOfDotNet(owner)) || IsTuple(owner) || FSharpMetadata.IsFSharp(owner))
        {
            return true;
        }

        bool backsPublicProperty = owner.GetProperty(Members.NameOf(field), Members.Declared & ~BindingFlags.NonPublic) is not null;
        return owner.IsVisible && (field.IsPublic || backsPublicProperty);
    }
}
