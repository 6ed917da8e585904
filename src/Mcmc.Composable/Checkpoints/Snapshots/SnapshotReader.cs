namespace Mcmc;

/// <summary>Gives back what a <see cref="SnapshotWriter"/> wrote. A value is decoded only when the program asks for it, and by its type.</summary>
internal sealed class SnapshotReader : StoredSnapshot
{
    private const int LongestShown = 300;
    private readonly Dictionary<(int Section, string Name), Entry> _entries;
    private readonly int _section;

    private SnapshotReader(Codecs codecs, Dictionary<(int, string), Entry> entries, int section)
        : base(codecs) => (_entries, _section) = (entries, section);

    public override bool IsLoading => true;

    public static SnapshotReader Open(Codecs codecs, byte[] file)
    {
        ArraySegment<byte> body = StateFile.Unwrap(file);
        using BinaryReader reader = Bytes.Reader(body);
        List<string> texts = [];
        string ReadText()
        {
            int number = reader.Read7BitEncodedInt();
            if (number == texts.Count)
            {
                texts.Add(reader.ReadString());
            }

            return texts[number];
        }

        Dictionary<(int, string), Entry> entries = [];
        for (int sections = 0; reader.Remaining() > 0;)
        {
            (int section, string name, string shape) = (reader.Read7BitEncodedInt(), ReadText(), ReadText());
            int length = shape.Length == 0 ? 0 : reader.ReadCount();
            entries.Add((section, name), new(shape, shape.Length == 0 ? ++sections : 0, body.Slice((int)reader.BaseStream.Position, length)));
            reader.BaseStream.Position += length;
        }

        return new(codecs, entries, 0);
    }

    public static InvalidDataException OtherShape(string name, string saved, string now) =>
        new($"Its '{name}' is of another type: it was saved as {Shortened(saved)}, and is now {Shortened(now)}.");

    public override object? ExchangeAs(string name, Type type, object? value)
    {
        Codec codec = Codecs.For(type);
        using BinaryReader reader = Bytes.Reader(Find(name, codec.Shape).Value);
        return codec.Read(reader);
    }

    public override StoredSnapshot Section(string name) => new SnapshotReader(Codecs, _entries, Find(name, "").Section);

    public override bool Has(string name) => _entries.ContainsKey((_section, name));

    private static string Shortened(string shape) => shape.Length == 0 ? "a section" : shape.Length <= LongestShown ? shape : shape[..LongestShown] + "...";

    private Entry Find(string name, string shape) =>
        !_entries.TryGetValue((_section, name), out Entry entry) ? throw new InvalidDataException($"It holds no '{name}', so it is of another kernel.")
        : entry.Shape == shape ? entry
        : throw OtherShape(name, entry.Shape, shape);

    private readonly record struct Entry(string Shape, int Section, ArraySegment<byte> Value);
}
