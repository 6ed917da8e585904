namespace Mcmc;

/// <summary>Writes entries of (section, name, shape, bytes). An entry with the empty shape opens the next section; the root is section 0.</summary>
internal sealed class SnapshotWriter : StoredSnapshot
{
    private const int NotASection = -1;
    private readonly Output _output;
    private readonly int _section;

    private SnapshotWriter(Codecs codecs, Output output, int section)
        : base(codecs) => (_output, _section) = (output, section);

    public override bool IsLoading => false;

    public static byte[] Save(Codecs codecs, Action<StoredSnapshot> persist)
    {
        using var output = new Output();
        persist(new SnapshotWriter(codecs, output, 0));
        return StateFile.Wrap(output.Entries);
    }

    public override object? ExchangeAs(string name, Type type, object? value)
    {
        Codec codec = Codecs.For(type);
        _output.Add(_section, name, NotASection, codec.Shape);
        _output.AddValue(codec, value);
        return value;
    }

    public override StoredSnapshot Section(string name)
    {
        if (!_output.Taken.TryGetValue((_section, name), out int section) || section == NotASection)
        {
            _output.Add(_section, name, section = ++_output.Sections, "");
        }

        return new SnapshotWriter(Codecs, _output, section);
    }

    private sealed class Output : IDisposable
    {
        private readonly MemoryStream _entries = new(), _value = new();
        private readonly BinaryWriter _entryWriter, _valueWriter;
        private readonly Dictionary<string, int> _texts = [];

        public Output() => (_entryWriter, _valueWriter) = (Bytes.Writer(_entries), Bytes.Writer(_value));

        public Dictionary<(int Section, string Name), int> Taken { get; } = [];

        public int Sections { get; set; }

        public ReadOnlySpan<byte> Entries => _entries.GetBuffer().AsSpan(0, (int)_entries.Length);

        public void Add(int section, string name, int opened, string shape)
        {
            ArgumentNullException.ThrowIfNull(name);
            if (!Taken.TryAdd((section, name), opened))
            {
                throw new ArgumentException($"The name '{name}' is kept twice.");
            }

            _entryWriter.Write7BitEncodedInt(section);
            AddText(name);
            AddText(shape);
        }

        public void AddValue(Codec codec, object? value)
        {
            _value.SetLength(0);
            codec.Write(value, _valueWriter);
            _entryWriter.WriteSized(_value.GetBuffer().AsSpan(0, (int)_value.Length));
        }

        public void Dispose()
        {
            _entryWriter.Dispose();
            _valueWriter.Dispose();
            _entries.Dispose();
            _value.Dispose();
        }

        /// <summary>A text is spelled out at its first use, and is its number from then on.</summary>
        private void AddText(string text)
        {
            bool isNew = _texts.TryAdd(text, _texts.Count);
            _entryWriter.Write7BitEncodedInt(_texts[text]);
            if (isNew)
            {
                _entryWriter.Write(text);
            }
        }
    }
}
