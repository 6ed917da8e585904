using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace Mcmc;

/// <summary>The pieces that every file of a checkpoint is made of.</summary>
internal static class Bytes
{
    public static byte[] Of(Action<BinaryWriter> write)
    {
        using var buffer = new MemoryStream();
        using BinaryWriter writer = Writer(buffer);
        write(writer);
        return buffer.ToArray();
    }

    public static BinaryWriter Writer(MemoryStream buffer) => new(buffer, Encoding.UTF8, leaveOpen: true);

    public static BinaryReader Reader(ArraySegment<byte> bytes) => new(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false));

    public static long Remaining(this BinaryReader reader) => reader.BaseStream.Length - reader.BaseStream.Position;

    /// <summary>Every item takes a byte at least, so a file cannot ask for much more memory than its own size.</summary>
    public static int Plausible(this BinaryReader reader, long count) =>
        count >= 0 && count <= reader.Remaining() ? (int)count : throw new InvalidDataException("It is damaged: a length reaches past the end of the data.");

    public static int ReadCount(this BinaryReader reader) => reader.Plausible(reader.Read7BitEncodedInt());

    public static void WriteSized(this BinaryWriter writer, ReadOnlySpan<byte> bytes)
    {
        writer.Write7BitEncodedInt(bytes.Length);
        writer.Write(bytes);
    }

    public static byte[] ReadSized(this BinaryReader reader) => reader.ReadBytes(reader.ReadCount());

    /// <summary>CRC-32C, which processors compute in hardware.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }
}
