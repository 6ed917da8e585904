using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>Vectors and lists, which are saved as arrays.</summary>
internal static class SequenceCodecs
{
    /// <summary>(type, the codec of an array of its elements) => its codec. Null for a type that is no such sequence.</summary>
    public static Func<Type, Codec, MappedCodec>? For(Type type) =>
        Members.IsGeneric(type, typeof(Vec<>)) ? OfVec
        : Members.IsGeneric(type, typeof(List<>)) || Members.IsGeneric(type, typeof(IReadOnlyList<>)) ? OfList
        : null;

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

    private static Array ToArray(IEnumerable items, Type element) => new ArrayList(items.Cast<object?>().ToArray()).ToArray(element);
}
