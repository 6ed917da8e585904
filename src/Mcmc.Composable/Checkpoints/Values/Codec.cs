namespace Mcmc;

/// <summary>Writes and reads the values of one declared type. The bytes hold no names: the type alone says what they mean.</summary>
internal abstract class Codec
{
    /// <summary>The layout as text. It is saved beside the bytes, and only ever compared.</summary>
    public string Shape => field ??= Describe([]);

    public abstract void Write(object? value, BinaryWriter writer);

    public abstract object? Read(BinaryReader reader);

    /// <summary>A record that is in <paramref name="met"/> already is described by its place there, so types may contain themselves.</summary>
    public abstract string Describe(List<Codec> met);
}

/// <summary>A value that is written and read by two functions.</summary>
internal sealed class PlainCodec<T>(string shape, Action<T, BinaryWriter> write, Func<BinaryReader, T> read) : Codec
{
    public override void Write(object? value, BinaryWriter writer) => write((T)value!, writer);

    public override object? Read(BinaryReader reader) => read(reader);

    public override string Describe(List<Codec> met) => shape;
}

/// <summary>A value that is saved as another.</summary>
internal sealed class MappedCodec(Codec saved, Func<object?, object?> toSaved, Func<object?, object?> fromSaved, string label = "") : Codec
{
    public override void Write(object? value, BinaryWriter writer) => saved.Write(toSaved(value), writer);

    public override object? Read(BinaryReader reader) => fromSaved(saved.Read(reader));

    public override string Describe(List<Codec> met) => label + saved.Describe(met);
}

internal sealed class NullableCodec(Codec present) : Codec
{
    public override void Write(object? value, BinaryWriter writer)
    {
        writer.Write(value is not null);
        if (value is not null)
        {
            present.Write(value, writer);
        }
    }

    public override object? Read(BinaryReader reader) => reader.ReadBoolean() ? present.Read(reader) : null;

    public override string Describe(List<Codec> met) => "?" + present.Describe(met);
}
