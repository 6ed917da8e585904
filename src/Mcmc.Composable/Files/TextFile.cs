using System.Text;
using System.Text.Unicode;

namespace Mcmc;

/// <summary>The bytes of a text file, and the encoding in which to read them.</summary>
internal sealed class TextFile
{
    private const int MostMegabytes = 256;

    private readonly ArraySegment<byte> _bytes;
    private readonly Encoding _encoding;

    public TextFile(string path, string? encoding)
    {
        Path = path;
        Encoding? given = encoding is null ? null : Named(encoding);
        _bytes = ReadBytes();
        ReadOnlySpan<byte> bytes = _bytes;
        if (bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..])
        {
            throw Error("It is a workbook or a compressed file, not text. Save it as CSV, or unpack it.");
        }

        // Digits and separators are the same in every code page, so a guess is good enough for the numbers.
        Encoding? known = Marked(bytes) ?? given ?? Evident(bytes);
        (_encoding, IsEncodingGuessed) = (known ?? Named("windows-1252"), known is null);
    }

    public string Path { get; }

    public int Length => _bytes.Count;

    public bool IsEncodingGuessed { get; }

    /// <summary>Whether the last character is a line break. The zeros are the rest of it in UTF-16 and UTF-32.</summary>
    public bool EndsLine => _bytes.AsSpan().TrimEnd((byte)0) is [.., (byte)'\n' or (byte)'\r'];

    public TextReader Open() =>
        new StreamReader(new MemoryStream(_bytes.Array!, 0, _bytes.Count), _encoding, detectEncodingFromByteOrderMarks: false);

    public IEnumerable<string> Lines()
    {
        using TextReader reader = Open();
        for (string? line = reader.ReadLine()?.TrimStart('\uFEFF'); line is not null; line = reader.ReadLine())
        {
            yield return line;
        }
    }

    public InvalidDataException Error(string problem) => new($"{Path}: {problem}");

    public InvalidDataException Error(int row, string problem) => new(Text.Invariant($"{Path}, row {row}: {problem}"));

    public InvalidDataException Error(int row, string column, string problem) =>
        new(Text.Invariant($"{Path}, row {row}, column '{column}': {problem}"));

    private static Encoding? Marked(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static Encoding? Evident(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
    };

    private static Encoding Named(string encoding)
    {
        try
        {
            // Asking the provider directly leaves the process's own list of encodings alone.
            return CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new ArgumentException($"TableOptions.Encoding must be a name such as \"windows-1252\", but is \"{encoding}\".", error);
        }
    }

    private ArraySegment<byte> ReadBytes()
    {
        if (Directory.Exists(Path))
        {
            throw new IOException($"{Path} is a folder, not a file.");
        }

        // A spreadsheet may have the file open for writing. A pipe has no length, so the limit is checked while reading too.
        using var file = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream(WithinLimit(file.CanSeek ? file.Length : 0));
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = file.Read(buffer)) > 0; WithinLimit(bytes.Length))
        {
            bytes.Write(buffer, 0, count);
        }

        return new(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    private int WithinLimit(long length) => length <= MostMegabytes << 20
        ? (int)length
        : throw Error(Text.Invariant($"It is larger than {MostMegabytes} MiB, the most that a table may be. Keep fewer rows or columns."));
}
