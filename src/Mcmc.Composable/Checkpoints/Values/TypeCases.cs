using System.Reflection;

namespace Mcmc;

/// <summary>The cases of an enum, a union or an abstract record.</summary>
internal static class TypeCases
{
    /// <summary>The types that a value declared as <paramref name="type"/> can have, as far as its assembly tells: itself, then the others by name.</summary>
    public static Type[] Of(Type type)
    {
        IEnumerable<Type> closed = Candidates(type).Prepend(type).Select(each => Closed(each, type)).OfType<Type>();
        IEnumerable<Type> cases = closed.Where(each => !each.IsAbstract && each.IsAssignableTo(type)).Distinct();
        return [.. cases.OrderBy(each => each != type).ThenBy(Members.NameOf, StringComparer.Ordinal).ThenBy(each => each.FullName, StringComparer.Ordinal)];
    }

    /// <summary>The names that an enum's or an F# union's numbers stand for, so that a change of their order is noticed.</summary>
    public static string TagsOf(Type type)
    {
        Type? holder = type.IsEnum ? type : FSharpMetadata.IsUnion(type) ? type.GetNestedType("Tags", FSharpMetadata.Any) : null;
        if (holder is null)
        {
            return "";
        }

        FieldInfo[] constants = holder.GetFields(FSharpMetadata.Any | BindingFlags.Static);
        IEnumerable<string> tags = constants.Select(tag => Text.Invariant($"{tag.Name}={tag.GetRawConstantValue()}"));
        return $"<{string.Join(',', tags.Order(StringComparer.Ordinal))}>";
    }

    private static IEnumerable<Type> Candidates(Type type) =>
        type.IsSealed || (TypeTraits.IsTuple(type) && !type.IsInterface) ? []
        : FSharpMetadata.IsUnion(type) ? type.GetNestedTypes(FSharpMetadata.Any)
        : TypesIn(type.Assembly).Where(each => type.IsInterface || each.BaseType != typeof(object));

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

        IEnumerable<Type> bases = Members.Lineage(candidate).Concat(candidate.GetInterfaces());
        bool fits = declared.IsGenericType && candidate.GetGenericArguments().Length == declared.GenericTypeArguments.Length
            && bases.Any(each => Members.IsGeneric(each, declared.GetGenericTypeDefinition()));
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
