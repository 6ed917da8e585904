using System.Buffers.Binary;
using System.Numerics;

namespace Mcmc;

/// <summary>A place between two chunks of a chain's draws: the draws and bytes before it, and a checksum of the chunks' checksums.</summary>
internal readonly record struct DrawMark(int Draws, long Offset, uint Checksum);

/// <summary>A column, and what it holds at a draw that does not have it.</summary>
internal readonly record struct StoredColumn(string Name, double Absent);

/// <summary>
/// The head of one chunk of draws. Its numbers follow, column after column and then statistic after statistic, and then the
/// kept values themselves, unless the columns are all there is to them.
/// </summary>
internal sealed record DrawChunk(DrawMark Start, int Length, uint Checksum, int Rows, int Statistics, StoredColumn[] Columns, int NumbersAt)
{
    /// <summary>The length of the whole chunk, then the checksum of the rest.</summary>
    public const int FrameLength = 8;

    /// <summary>The columns in which a value was NaN, and not merely absent.</summary>
    public required string[] WithNaN { get; init; }

    /// <summary>Empty, or why the chunk has no columns.</summary>
    public required string Problem { get; init; }

    public DrawMark End => new(Start.Draws + Rows, Start.Offset + Length, BitOperations.Crc32C(Start.Checksum ^ (uint)Length, Checksum));

    public int ValuesAt => OffsetOf(Columns.Length + Statistics);

    public static InvalidDataException Damaged(string how) => new($"It is damaged: {how}.");

    /// <summary>Checks and reads the chunks that end at <paramref name="end"/>. Each one's bytes are valid until the next.</summary>
    public static IEnumerable<(DrawChunk Chunk, ArraySegment<byte> Bytes)> ReadAll(IChainStore store, DrawMark end)
    {
        DrawChunk? chunk = null;
        foreach (ArraySegment<byte> bytes in store.ReadChunks(end.Offset))
        {
            if (bytes.Count < FrameLength || ChecksumIn(bytes) != Bytes.Checksum(bytes[FrameLength..]))
            {
                throw Damaged(Text.Invariant($"the checksum of the draws from number {chunk?.End.Draws ?? 0} on does not match"));
            }

            yield return (chunk = Parse(bytes, chunk), bytes);
        }

        if ((chunk?.End ?? default) != end)
        {
            throw Damaged("the draws are not those that were saved with the state");
        }
    }

    public static uint ChecksumIn(ReadOnlySpan<byte> frame) => BinaryPrimitives.ReadUInt32LittleEndian(frame[sizeof(int)..]);

    public static void Seal(Span<byte> bytes)
    {
        BinaryPrimitives.WriteInt32LittleEndian(bytes, bytes.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes[sizeof(int)..], Bytes.Checksum(bytes[FrameLength..]));
    }

    /// <summary>Writes a head. The columns are null if they are those of the chunk before.</summary>
    public static void WriteHead(int rows, int statistics, StoredColumn[]? columns, string[] withNaN, string problem, BinaryWriter writer)
    {
        writer.Write(stackalloc byte[FrameLength]);
        writer.Write7BitEncodedInt(rows);
        writer.Write7BitEncodedInt(statistics);
        writer.Write7BitEncodedInt(columns is null ? 0 : columns.Length + 1);
        foreach (StoredColumn column in columns ?? [])
        {
            writer.Write(column.Name);
            writer.Write(column.Absent == 0);
        }

        writer.Write7BitEncodedInt(withNaN.Length);
        Array.ForEach(withNaN, writer.Write);
        writer.Write(problem);
    }

    public static DrawChunk Parse(ArraySegment<byte> bytes, DrawChunk? before, DrawMark start = default)
    {
        using BinaryReader reader = Bytes.Reader(bytes);
        reader.BaseStream.Position = FrameLength;
        (int rows, int statistics, int listed) = (reader.ReadCount(), reader.ReadCount(), reader.ReadCount());
        StoredColumn[] columns = listed == 0
            ? before?.Columns ?? throw Damaged("the draws have no columns")
            : [.. Enumerable.Range(0, listed - 1).Select(_ => new StoredColumn(reader.ReadString(), reader.ReadBoolean() ? 0 : double.NaN))];
        string[] withNaN = [.. Enumerable.Range(0, reader.ReadCount()).Select(_ => reader.ReadString())];
        string problem = reader.ReadString();
        reader.Plausible(checked(((long)columns.Length + statistics) * rows * sizeof(double)));

        // A run of chunks with the same columns holds one list, whatever its length.
        columns = before is not null && before.Columns.AsSpan().SequenceEqual(columns) ? before.Columns : columns;
        int numbersAt = (int)reader.BaseStream.Position;
        return new(before?.End ?? start, bytes.Count, ChecksumIn(bytes), rows, statistics, columns, numbersAt) { WithNaN = withNaN, Problem = problem };
    }

    /// <summary>Where a column's numbers begin in the chunk. Statistics are counted after the columns.</summary>
    public int OffsetOf(int column) => NumbersAt + column * Rows * sizeof(double);
}
