using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// Saves or loads, once, the fields of a stepper and of the objects that they lead to. Each reference is saved as its kind and then its contents.
/// Two fields that refer to one object still do after loading.
/// </summary>
internal sealed class FieldWalk(StepperFields start, StoredSnapshot snapshot, bool isFirst)
{
    // The kinds, as they stand in the file. The last two are followed by the name of a type, and by a path.
    private const string Null = "null", Value = "value", Elements = "elements", New = "new ", Link = "is ";

    private readonly ObjectPaths _visited = new();
    private readonly HashSet<object> _reused = new(ReferenceEqualityComparer.Instance);

    public void VisitFields(string path, object owner, FieldInfo[] fields)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        for (int i = 0; i < fields.Length; i++)
        {
            FieldInfo field = fields[i];
            string fieldPath = path.Length == 0 ? UniqueName(fields, i) : $"{path}.{UniqueName(fields, i)}";
            object? value = field.GetValue(owner);
            if (isFirst && !field.IsInitOnly && !FieldRules.IsCollection(owner.GetType()))
            {
                start.Rules.CheckAssignable(fieldPath, field, value);
            }

            value = Visit(fieldPath, field.FieldType, value, field.IsInitOnly);
            if (snapshot.IsLoading)
            {
                field.SetValue(owner, value);
            }
        }
    }

    /// <summary>A base class may have a field of the same name.</summary>
    private static string UniqueName(FieldInfo[] fields, int index)
    {
        string name = Members.NameOf(fields[index]);
        return fields.Take(index).Any(other => Members.NameOf(other) == name) ? Text.Invariant($"{name} {index}") : name;
    }

    private static InvalidDataException Changed(string path) =>
        new($"The field '{path}' of its stepper held something else when it was saved, so it is of another kernel.");

    private static int[] LengthsOf(Array? array) => [.. Enumerable.Range(0, array?.Rank ?? 0).Select(d => array!.GetLength(d))];

    /// <summary>The existing array or generator with the saved contents, where it can take them, and otherwise the saved one.</summary>
    private static object CopyInto(object? existing, object saved)
    {
        switch (existing, saved)
        {
            case (Array to, Array from) when from.GetType() == to.GetType() && LengthsOf(from).SequenceEqual(LengthsOf(to)):
                Array.Copy(from, to, from.Length);
                return to;
            case (Rng to, Rng from):
                to.Restore(from.State);
                return to;
            default:
                return saved;
        }
    }

    private object? Visit(string path, Type declared, object? value, bool isReadOnly)
    {
        if (declared == typeof(string) || (declared.IsValueType && snapshot.Codecs.CanSave(declared)))
        {
            return snapshot.ExchangeAs(path, declared, value);
        }

        if (declared.IsValueType)
        {
            VisitFields(path, FieldRules.CanWalk(declared) ? value! : throw start.Rules.Refusal(path, declared), Members.FieldsOf(declared));
            return value;
        }

        string kind = snapshot.Exchange(path + " (kind)", snapshot.IsLoading ? "" : KindOf(path, declared, value));
        if (kind.StartsWith(Link, StringComparison.Ordinal))
        {
            string linked = kind[Link.Length..];
            return start.Given.At(linked) ?? _visited.At(linked) ?? throw Changed(path);
        }

        return kind switch
        {
            Null => null,
            Value => VisitValue(path, declared, value, isReadOnly),
            Elements => VisitElements(path, TypeAt(path, declared, type => type.IsArray), (Array?)Reusable(value), isReadOnly),
            _ => VisitObject(path, TypeAt(path, declared, type => New + type.Name == kind), Reusable(value)),
        };
    }

    private string KindOf(string path, Type declared, object? value)
    {
        if (value is null)
        {
            return Null;
        }

        Type type = value.GetType();
        if (isFirst)
        {
            NoteAtStart(path, value);
        }

        if ((start.Given.PathOf(value) ?? _visited.PathOf(value)) is { } linked)
        {
            return Link + linked;
        }

        // A row of a jagged array and the buffer of a list may be held by another field too, so those are walked and not saved whole.
        bool isExpected = type == declared || type == start.TypesAtStart.GetValueOrDefault(path);
        bool mayShareContents = isExpected && (type.IsArray ? !type.GetElementType()!.IsValueType : FieldRules.IsCollection(type));
        if (snapshot.Codecs.HasSerializer(declared) || (!mayShareContents && snapshot.Codecs.CanSave(declared)))
        {
            return Value;
        }

        if (!isExpected || start.Rules.IsEquipment(type))
        {
            throw start.Rules.Refusal(path, type, ", and it has changed since the start");
        }

        return type.IsArray ? Elements : FieldRules.CanWalk(type) ? New + type.Name : throw start.Rules.Refusal(path, type);
    }

    private void NoteAtStart(string path, object value)
    {
        start.TypesAtStart[path] = value.GetType();
        if (start.Rules.IsEquipment(value.GetType()) || ReferenceEquals(value, start.Stepper.UntypedTarget))
        {
            start.Given.TryAdd(path, value);
        }
    }

    /// <summary>A function or a part may hold the object too, so it is loaded in place, unless it was given or has been loaded into already.</summary>
    private object? Reusable(object? value) => value is not null && start.Given.PathOf(value) is null && _reused.Add(value) ? value : null;

    /// <summary>A file names no type. It only picks between the declared one and the one that this program put there.</summary>
    private Type TypeAt(string path, Type declared, Func<Type, bool> fits) =>
        fits(declared) ? declared
        : start.TypesAtStart.TryGetValue(path, out Type? atStart) && fits(atStart) ? atStart
        : throw Changed(path);

    private object VisitValue(string path, Type declared, object? value, bool isReadOnly)
    {
        object? existing = Reusable(value);
        object saved = snapshot.ExchangeAs(path, declared, value)!;
        object result = snapshot.IsLoading && isReadOnly ? CopyInto(existing, saved) : saved;
        _visited.TryAdd(path, result);
        return result;
    }

    private object VisitObject(string path, Type type, object? existing)
    {
        object owner = existing?.GetType() == type ? existing : RuntimeHelpers.GetUninitializedObject(type);
        _visited.TryAdd(path, owner);
        VisitFields(path, owner, Members.FieldsOf(type));
        return owner;
    }

    private Array VisitElements(string path, Type type, Array? existing, bool isReadOnly)
    {
        int[] lengths = snapshot.Exchange(path, LengthsOf(existing));
        bool staysInPlace = !snapshot.IsLoading || (isReadOnly && LengthsOf(existing).SequenceEqual(lengths));
        Array array = staysInPlace && existing is not null ? existing : Array.CreateInstanceFromArrayType(type, lengths);
        _visited.TryAdd(path, array);
        for (int i = 0; i < array.Length; i++)
        {
            Array source = existing is not null && i < existing.Length ? existing : array;
            object? before = source.GetValue(ArrayCodec.IndicesOf(source, i));
            object? element = Visit(Text.Invariant($"{path}[{i}]"), type.GetElementType()!, before, isReadOnly: false);
            if (snapshot.IsLoading)
            {
                array.SetValue(element, ArrayCodec.IndicesOf(array, i));
            }
        }

        return array;
    }
}
