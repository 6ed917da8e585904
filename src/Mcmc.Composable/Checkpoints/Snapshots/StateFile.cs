using System.Buffers.Binary;

namespace Mcmc;

/// <summary>The envelope of a chain's saved state, which is the same in every version: a mark, the version, a body and a checksum.</summary>
internal static class StateFile
{
    public const uint Version = 1;
    private const int BodyAt = 12;

    private static ReadOnlySpan<byte> Mark => "MCMCCKPT"u8;

    public static byte[] Wrap(ReadOnlySpan<byte> body)
    {
        byte[] file = [.. Mark, 0, 0, 0, 0, .. body, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt32LittleEndian(file.AsSpan(Mark.Length), Version);
        BinaryPrimitives.WriteUInt32LittleEndian(file.AsSpan(^sizeof(uint)), Bytes.Checksum(file.AsSpan(..^sizeof(uint))));
        return file;
    }

    public static ArraySegment<byte> Unwrap(byte[] file)
    {
        if (file.Length < BodyAt + sizeof(uint) || !file.AsSpan().StartsWith(Mark))
        {
            throw new InvalidDataException("It is damaged, or is no checkpoint: the state does not begin as one does.");
        }

        uint version = BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(Mark.Length));
        bool isWhole = BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(^sizeof(uint))) == Bytes.Checksum(file.AsSpan(..^sizeof(uint)));
        if (version > Version)
        {
            string fault = isWhole ? "has" : "is damaged, or has";
            throw new InvalidDataException(Text.Invariant($"It {fault} the newer format version {version}, and this release reads up to version {Version}."));
        }

        return isWhole && version > 0
            ? new(file, BodyAt, file.Length - BodyAt - sizeof(uint))
            : throw new InvalidDataException("It is damaged: the checksum of the state does not match.");
    }
}
