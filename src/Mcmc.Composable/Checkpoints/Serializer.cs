namespace Mcmc;

/// <summary>Saves and loads a type that checkpoints do not know. List it in <see cref="RunOptions.Serializers"/>.</summary>
public sealed class Serializer
{
    private Serializer(Type type, Codec codec) => (Type, Codec) = (type, codec);

    internal Type Type { get; }

    internal Codec Codec { get; }

    /// <summary>A serializer for values declared as <typeparamref name="T"/>, whether they are the state or lie inside it. It never sees null.</summary>
    /// <param name="write">(value, writer) => writes all of the value.</param>
    /// <param name="read">reader => the value, from exactly the bytes that were written.</param>
    public static Serializer Of<T>(Action<T, BinaryWriter> write, Func<BinaryReader, T> read)
    {
        ArgumentNullException.ThrowIfNull(write);
        ArgumentNullException.ThrowIfNull(read);
        return new(typeof(T), new UserCodec<T>(write, read));
    }

    private sealed class UserCodec<T>(Action<T, BinaryWriter> write, Func<BinaryReader, T> read) : Codec
    {
        public override void Write(object? value, BinaryWriter writer)
        {
            writer.Write(value is not null);
            if (value is not null)
            {
                writer.WriteSized(Bytes.Of(own => write((T)value, own)));
            }
        }

        public override object? Read(BinaryReader reader)
        {
            if (!reader.ReadBoolean())
            {
                return null;
            }

            using BinaryReader own = Bytes.Reader(reader.ReadSized());
            T value = read(own);
            long unread = own.Remaining();
            return unread == 0
                ? value
                : throw new InvalidDataException(Text.Invariant($"The serializer of '{typeof(T).Name}' left {unread} of the bytes that were written unread."));
        }

        public override string Describe(List<Codec> met) => "custom";
    }
}
