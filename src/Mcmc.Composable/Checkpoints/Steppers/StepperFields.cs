using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mcmc;

/// <summary>
/// Saves the fields of a user's stepper that does not override Persist, and those of the objects that they lead to.
/// What the stepper has from its start, such as its kernel, functions, parts and statistics, is saved as a link and never copied.
/// Two fields that refer to one object still do after loading.
/// </summary>
internal sealed class StepperFields
{
    private const string Null = "null", Value = "value", Elements = "elements", New = "new ", Link = "is ";
    private const int KernelDepth = 3;

    private readonly Stepper _stepper;
    private readonly Codecs _codecs;
    private readonly FieldInfo[] _fields;
    private readonly int _parts;
    private readonly bool _hasPersist, _isFirst = true;
    private readonly Names _given = new();
    private readonly Dictionary<string, Type> _firstTypes = [];

    public StepperFields(Stepper stepper, Codecs codecs)
    {
        static bool Persists(Type type) => type.GetMethod("Persist", Members.Declared, [typeof(Snapshot)]) is { IsVirtual: true };
        Type[] lineage = [.. Members.Lineage(stepper.GetType()).TakeWhile(type => !Members.IsOurs(type))];
        (_stepper, _codecs, _parts, _hasPersist) = (stepper, codecs, stepper.Parts.Count, lineage.Any(Persists));
        _fields = [.. lineage.TakeWhile(type => !Persists(type)).SelectMany(type => type.GetFields(Members.Declared))];
        _given.Add("the stepper", stepper);
        AddKernel("the kernel", stepper.Source, KernelDepth);

        // This first pass writes to nowhere. It notes what was given, and refuses what cannot be saved.
        SnapshotWriter.Save(codecs, Persist);
        _isFirst = false;
    }

    public void Persist(StoredSnapshot snapshot)
    {
        if (!_hasPersist && _stepper.Parts.Count != _parts)
        {
            throw new NotSupportedException("Its stepper starts parts as it runs. Override Persist, and start them again there when it loads.");
        }

        VisitFields(new(snapshot, new Names(), new HashSet<object>(ReferenceEqualityComparer.Instance)), "", _stepper, _fields);
    }

    /// <summary>Things that are set up and then used, whose insides are not the stepper's memory.</summary>
    private bool IsOpaque(Type type) => !_codecs.HasSerializer(type) && (
        Members.IsFunction(type) || type.IsAssignableTo(typeof(Transition)) || type.IsAssignableTo(typeof(Stepper))
        || (Members.IsOurs(type) && !type.IsValueType && !type.IsArray && !_codecs.CanSave(type)));

    private static bool IsUsers(Type type) =>
        !Members.IsDotNets(type) && !type.IsPointer && !type.IsDefined(typeof(InlineArrayAttribute)) && !type.IsDefined(typeof(UnsafeValueTypeAttribute));

    /// <summary>Hash tables count only with numbers for keys: other hash codes differ from process to process.</summary>
    private static bool IsCollection(Type type) => type.Namespace == typeof(List<>).Namespace && !type.IsInterface && type.GenericTypeArguments is [Type first, ..]
        && (first.IsPrimitive || first.IsEnum || Members.NameOf(type) is "List" or "Queue" or "Stack");

    private static bool CanOpen(Type type) =>
        type == typeof(object) || IsUsers(type) || IsCollection(type) || type.IsAssignableTo(typeof(ITuple)) || Members.FSharpKind(type) is 1 or 2;

    private bool CanHold(Type type, HashSet<Type> met) => !met.Add(type) || _codecs.CanSave(type) || (
        type.IsArray ? CanHold(type.GetElementType()!, met)
        : IsCollection(type) ? type.GenericTypeArguments.All(argument => CanHold(argument, met))
        : !IsOpaque(type) && !type.IsAbstract && type != typeof(object) && CanOpen(type) && Members.FieldsOf(type).All(field => CanHold(field.FieldType, met)));

    private NotSupportedException Refusal(string path, Type type, string why = "which cannot be saved") => new(
        $"The field '{path}' of its stepper '{Members.NameOf(_stepper.GetType())}' is of the type '{Members.NameOf(type)}', {why}. " +
        "Override Persist and keep there what the stepper remembers, or give RunOptions.Serializers a serializer for the type.");

    private void AddKernel(string path, object? value, int depth)
    {
        if (value is null or string || !_given.Add(path, value) || depth == 0 || !Members.IsData(value.GetType()) || (value is Transition && depth < KernelDepth))
        {
            return;
        }

        foreach (FieldInfo field in Members.FieldsOf(value.GetType()).Where(field => !field.FieldType.IsPrimitive))
        {
            AddKernel($"{path}.{Members.NameOf(field)}", field.GetValue(value), depth - 1);
        }
    }

    private void VisitFields(Pass pass, string path, object owner, FieldInfo[] fields)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        for (int i = 0; i < fields.Length; i++)
        {
            FieldInfo field = fields[i];
            bool isHidden = fields.Take(i).Any(other => Members.NameOf(other) == Members.NameOf(field));
            string name = (path.Length == 0 ? "" : path + ".") + Members.NameOf(field) + (isHidden ? Text.Invariant($" {i}") : "");
            object? value = field.GetValue(owner);
            if (_isFirst && !field.IsInitOnly && !IsCollection(owner.GetType()))
            {
                RefuseWhatMayCome(name, field, value);
            }

            value = Visit(pass, name, field.FieldType, value, field.IsInitOnly);
            if (pass.Snapshot.IsLoading)
            {
                field.SetValue(owner, value);
            }
        }
    }

    /// <summary>Of fields that could not have been marked read-only, only an empty one is suspect. A later change is refused when it is met.</summary>
    private void RefuseWhatMayCome(string path, FieldInfo field, object? value)
    {
        if (value is null ? !CanHold(field.FieldType, []) && !Members.IsCaptured(field)
            : !Members.IsUnmarked(field) && value != (object)_stepper.Source && (value is Transition || Members.IsFunction(value.GetType())))
        {
            throw Refusal(path, field.FieldType, "which cannot be saved, and it is not readonly");
        }
    }

    private object? Visit(Pass pass, string path, Type type, object? value, bool isFixed)
    {
        if (type == typeof(string) || (type.IsValueType && _codecs.CanSave(type)))
        {
            return pass.Snapshot.ExchangeAs(path, type, value);
        }

        if (type.IsValueType)
        {
            VisitFields(pass, path, CanOpen(type) ? value! : throw Refusal(path, type), Members.FieldsOf(type));
            return value;
        }

        string kind = pass.Snapshot.Exchange(path + " (kind)", pass.Snapshot.IsLoading ? "" : KindOf(pass, path, type, value));
        if (kind == Null)
        {
            return null;
        }

        if (kind.StartsWith(Link, StringComparison.Ordinal))
        {
            return _given.Find(kind[Link.Length..]) ?? pass.Met.Find(kind[Link.Length..]) ?? throw Changed(path);
        }

        // An object is filled in place where that is possible, since a function or a part may hold it too.
        object? old = value is not null && !_given.Has(value) && pass.Filled.Add(value) ? value : null;
        if (kind == Value)
        {
            object saved = pass.Snapshot.ExchangeAs(path, type, value)!;
            return pass.Remember(path, pass.Snapshot.IsLoading && isFixed ? InPlace(saved, old) : saved);
        }

        if (kind == Elements)
        {
            return VisitElements(pass, path, TypeAt(path, type, each => each.IsArray), (Array?)old, isFixed);
        }

        Type own = TypeAt(path, type, each => New + each.Name == kind);
        object owner = pass.Remember(path, old?.GetType() == own ? old : RuntimeHelpers.GetUninitializedObject(own));
        VisitFields(pass, path, owner, Members.FieldsOf(own));
        return owner;
    }

    private string KindOf(Pass pass, string path, Type declared, object? value)
    {
        if (value is null)
        {
            return Null;
        }

        Type type = value.GetType();
        if (_isFirst)
        {
            _firstTypes[path] = type;
            if (IsOpaque(type) || ReferenceEquals(value, _stepper.UntypedTarget))
            {
                _given.Add(path, value);
            }
        }

        if ((_given.NameOf(value) ?? pass.Met.NameOf(value)) is { } name)
        {
            return Link + name;
        }

        // A row of a jagged array and the buffer of a list may be held by another field too, so those are opened.
        bool holdsReferences = type.IsArray ? !type.GetElementType()!.IsValueType : IsCollection(type);
        bool isKnownType = type == declared || type == _firstTypes.GetValueOrDefault(path);
        return _codecs.HasSerializer(declared) || (!(holdsReferences && isKnownType) && _codecs.CanSave(declared)) ? Value
            : IsOpaque(type) || !isKnownType ? throw Refusal(path, type, "which cannot be saved, and it has changed since the start")
            : type.IsArray ? Elements
            : CanOpen(type) ? New + type.Name
            : throw Refusal(path, type);
    }

    private Array VisitElements(Pass pass, string path, Type type, Array? old, bool isFixed)
    {
        int[] lengths = pass.Snapshot.Exchange(path, LengthsOf(old));
        Array array = old is not null && (!pass.Snapshot.IsLoading || (isFixed && LengthsOf(old).SequenceEqual(lengths))) ? old : Array.CreateInstanceFromArrayType(type, lengths);
        pass.Remember(path, array);
        for (int i = 0; i < array.Length; i++)
        {
            int[] at = ArrayCodec.IndicesOf(array, i);
            object? before = old is not null && i < old.Length ? old.GetValue(ArrayCodec.IndicesOf(old, i)) : array.GetValue(at);
            object? element = Visit(pass, Text.Invariant($"{path}[{i}]"), type.GetElementType()!, before, isFixed: false);
            if (pass.Snapshot.IsLoading)
            {
                array.SetValue(element, at);
            }
        }

        return array;
    }

    /// <summary>The file only picks between the declared type and the one that this program put there.</summary>
    private Type TypeAt(string path, Type declared, Func<Type, bool> fits) =>
        fits(declared) ? declared : _firstTypes.TryGetValue(path, out Type? first) && fits(first) ? first : throw Changed(path);

    private static InvalidDataException Changed(string path) => new($"The field '{path}' of its stepper held something else when it was saved, so it is of another kernel.");

    private static int[] LengthsOf(Array? array) => [.. Enumerable.Range(0, array?.Rank ?? 0).Select(d => array!.GetLength(d))];

    private static object InPlace(object saved, object? old)
    {
        if (saved is Array from && old is Array to && from.GetType() == to.GetType() && LengthsOf(from).SequenceEqual(LengthsOf(to)))
        {
            Array.Copy(from, to, from.Length);
            return to;
        }

        if (saved is Rng rng && old is Rng own)
        {
            own.Restore(rng.State);
            return own;
        }

        return saved;
    }

    private sealed record Pass(StoredSnapshot Snapshot, Names Met, HashSet<object> Filled)
    {
        public object Remember(string path, object value)
        {
            Met.Add(path, value);
            return value;
        }
    }

    /// <summary>Objects by name and names by object.</summary>
    private sealed class Names
    {
        private readonly Dictionary<object, string> _names = new(ReferenceEqualityComparer.Instance);
        private readonly Dictionary<string, object> _objects = [];

        public bool Add(string name, object value) => _names.TryAdd(value, name) && _objects.TryAdd(name, value);

        public bool Has(object value) => _names.ContainsKey(value);

        public string? NameOf(object value) => _names.GetValueOrDefault(value);

        public object? Find(string name) => _objects.GetValueOrDefault(name);
    }
}
