using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Vectors, lists, and the sets and maps of F#, which are saved as arrays.</summary>
internal static class SequenceCodecs
{
    /// <summary>(type, the codec of an array of its elements) => its codec. Null for a type that is no such sequence.</summary>
    public static Func<Type, Codec, MappedCodec>? For(Type type) =>
        Members.IsGeneric(type, typeof(Vec<>)) ? OfVec
        : Members.IsGeneric(type, typeof(List<>)) || Members.IsGeneric(type, typeof(IReadOnlyList<>)) ? OfList
        : FSharpMetadata.IsSet(type) ? OfSet
        : FSharpMetadata.IsMap(type) ? OfMap
        : null;

    /// <summary>The elements of a map are the pairs from which it is made.</summary>
    public static Type ElementOf(Type type) =>
        FSharpMetadata.IsMap(type) ? typeof(Tuple<,>).MakeGenericType(type.GenericTypeArguments) : type.GenericTypeArguments[0];

    private static MappedCodec OfVec(Type type, Codec array)
    {
        FieldInfo items = Members.FieldsOf(type).Single();
        Array empty = Array.CreateInstance(type.GenericTypeArguments[0], 0);
        return new(array, vector => items.GetValue(vector) ?? empty, saved =>
        {
            object vector = RuntimeHelpers.GetUninitializedObject(type);
            items.SetValue(vector, saved);
            return vector;
        });
    }

    private static MappedCodec OfList(Type type, Codec array)
    {
        object? ToSaved(object? list) => list is IEnumerable items ? ToArray(items, type.GenericTypeArguments[0]) : null;
        object? FromSaved(object? saved) => saved is null || type.IsInterface ? saved : Activator.CreateInstance(type, [saved]);
        return new(array, ToSaved, FromSaved);
    }

    private static MappedCodec OfSet(Type type, Codec array) => OfSorted(type, array, "set", item => item);

    private static MappedCodec OfMap(Type type, Codec array)
    {
        Type entry = typeof(KeyValuePair<,>).MakeGenericType(type.GenericTypeArguments);
        PropertyInfo key = entry.GetProperty("Key")!, value = entry.GetProperty("Value")!;
        ConstructorInfo pair = ElementOf(type).GetConstructors()[0];
        return OfSorted(type, array, "map", item => pair.Invoke([key.GetValue(item), value.GetValue(item)]));
    }

    /// <summary>The order is that of the keys, and no program can see the shape of the tree, so the elements are all there is.</summary>
    private static MappedCodec OfSorted(Type type, Codec array, string label, Func<object?, object?> toElement)
    {
        Type element = ElementOf(type);
        object? ToSaved(object? value) => value is IEnumerable items ? ToArray(items.Cast<object?>().Select(toElement), element) : null;
        return new(array, ToSaved, saved => saved is null ? null : Activator.CreateInstance(type, [saved]), label);
    }

    private static Array ToArray(IEnumerable items, Type element) => new ArrayList(items.Cast<object?>().ToArray()).ToArray(element);
}
