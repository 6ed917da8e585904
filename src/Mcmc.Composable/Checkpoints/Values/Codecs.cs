using System.Diagnostics.CodeAnalysis;

namespace Mcmc;

/// <summary>Finds the codec of each type that a program declares. One chain uses it, from one thread at a time.</summary>
internal sealed class Codecs
{
    // Beyond this a generic type is expanding without end.
    private const int LongestPath = 2000;

    private static readonly Dictionary<Type, Codec> Numbers = new()
    {
        [typeof(bool)] = new PlainCodec<bool>("bool", (x, w) => w.Write(x), r => r.ReadBoolean()),
        [typeof(byte)] = new PlainCodec<byte>("u8", (x, w) => w.Write(x), r => r.ReadByte()),
        [typeof(sbyte)] = new PlainCodec<sbyte>("i8", (x, w) => w.Write(x), r => r.ReadSByte()),
        [typeof(short)] = new PlainCodec<short>("i16", (x, w) => w.Write(x), r => r.ReadInt16()),
        [typeof(ushort)] = new PlainCodec<ushort>("u16", (x, w) => w.Write(x), r => r.ReadUInt16()),
        [typeof(char)] = new PlainCodec<char>("char", (x, w) => w.Write((ushort)x), r => (char)r.ReadUInt16()),
        [typeof(int)] = new PlainCodec<int>("i32", (x, w) => w.Write(x), r => r.ReadInt32()),
        [typeof(uint)] = new PlainCodec<uint>("u32", (x, w) => w.Write(x), r => r.ReadUInt32()),
        [typeof(long)] = new PlainCodec<long>("i64", (x, w) => w.Write(x), r => r.ReadInt64()),
        [typeof(ulong)] = new PlainCodec<ulong>("u64", (x, w) => w.Write(x), r => r.ReadUInt64()),
        [typeof(float)] = new PlainCodec<float>("f32", (x, w) => w.Write(x), r => r.ReadSingle()),
        [typeof(double)] = new PlainCodec<double>("f64", (x, w) => w.Write(x), r => r.ReadDouble()),
        [typeof(decimal)] = new PlainCodec<decimal>("decimal", (x, w) => w.Write(x), r => r.ReadDecimal()),
    };

    private readonly Dictionary<Type, Codec> _given = [];
    private readonly Dictionary<Type, string> _refused = [];
    private readonly OrderedDictionary<Type, Codec> _found = [];

    public Codecs(Vec<Serializer> serializers = default)
    {
        foreach (Serializer serializer in serializers)
        {
            _given[serializer.Type] = serializer.Codec;
        }
    }

    public bool HasSerializer(Type type) => _given.ContainsKey(type);

    public bool CanSave(Type type) => TryFind(type, out _);

    /// <exception cref="NotSupportedException">The type, or one inside it, cannot be saved.</exception>
    public Codec For(Type type) => TryFind(type, out Codec? codec) ? codec : throw new NotSupportedException(_refused[type]);

    private bool TryFind(Type type, [NotNullWhen(true)] out Codec? codec)
    {
        int before = _found.Count;
        try
        {
            codec = _refused.ContainsKey(type) ? null : _found.GetValueOrDefault(type) ?? Find(type, Members.NameOf(type));
        }
        catch (NotSupportedException refusal)
        {
            // Codecs made on the way may refer to the one that was never finished.
            while (_found.Count > before)
            {
                _found.RemoveAt(_found.Count - 1);
            }

            (_refused[type], codec) = (refusal.Message, null);
        }

        return codec is not null;
    }

    private Codec Find(Type type, string path)
    {
        Codec? known = _given.GetValueOrDefault(type) ?? Numbers.GetValueOrDefault(type) ?? _found.GetValueOrDefault(type);
        return known ?? (_found[type] = Special(type, path) ?? Record(type, path));
    }

    private Codec? Special(Type type, string path)
    {
        if (type.IsEnum)
        {
            return new MappedCodec(Find(Enum.GetUnderlyingType(type), path), value => value, saved => Enum.ToObject(type, saved!), TypeCases.TagsOf(type));
        }

        // Not a stand-in, so that a serializer for char leaves strings alone.
        if (type == typeof(string))
        {
            var characters = new ArrayCodec(typeof(char[]), Numbers[typeof(char)], isRaw: true);
            return new MappedCodec(characters, text => ((string?)text)?.ToCharArray(), saved => saved is char[] letters ? new string(letters) : null);
        }

        if (StandIns.Find(type) is { } standIn)
        {
            return new MappedCodec(Find(standIn.Saved, path), standIn.ToSaved, standIn.FromSaved, standIn.Label);
        }

        if (type.GetElementType() is { } element && type.IsArray)
        {
            return new ArrayCodec(type, Find(element, path + "[]"), isRaw: element.IsPrimitive && !HasSerializer(element));
        }

        return Nullable.GetUnderlyingType(type) is { } present ? new NullableCodec(Find(present, path))
            : type.IsAssignableTo(typeof(IOwnedValue)) && !type.IsAbstract ? new OwnedValueCodec(type)
            : Sequence(type, path);
    }

    private MappedCodec? Sequence(Type type, string path)
    {
        Func<Type, Codec, MappedCodec>? make = SequenceCodecs.For(type);
        return make?.Invoke(type, Find(SequenceCodecs.ElementOf(type).MakeArrayType(), path));
    }

    private RecordCodec Record(Type type, string path)
    {
        bool isForeignBase = type.IsAbstract && type.Namespace?.Split('.')[0] == nameof(System);
        Type[] cases = isForeignBase || path.Length > LongestPath || !(type.IsAbstract || IsPlain(type)) ? [] : TypeCases.Of(type);
        if (cases.Length == 0 || !cases.All(IsPlain))
        {
            throw new NotSupportedException(
                $"'{path}' is of the type '{Members.NameOf(type)}', which is not a number, string, vector, array, tuple, struct, record or union. " +
                "Give RunOptions.Serializers a Serializer.Of for it, or for a type that holds it.");
        }

        var codec = new RecordCodec(type);
        _found[type] = codec;
        foreach (Type each in cases)
        {
            codec.Cases.Add((each, [.. Members.FieldsOf(each).Select(field => (field, Find(field.FieldType, $"{path}.{Members.NameOf(field)}")))]));
        }

        return codec;
    }

    /// <summary>Whether a value is saved by saving its fields. The primitives that come this far are addresses, which mean nothing elsewhere.</summary>
    private static bool IsPlain(Type type)
    {
        bool hasHiddenContents = TypeTraits.IsBuffer(type) || Members.IsGeneric(type, typeof(System.Numerics.Vector<>));
        return TypeTraits.IsData(type) && !type.IsPrimitive && !type.IsAssignableTo(typeof(Transition)) && !hasHiddenContents;
    }
}
