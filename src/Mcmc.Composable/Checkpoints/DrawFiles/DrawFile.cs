using Microsoft.Win32.SafeHandles;

namespace Mcmc;

/// <summary>One chain's draws on disk, with the place of each chunk. The file is opened for each read, so nothing needs disposing.</summary>
internal sealed record DrawFile(string Path, IReadOnlyList<DrawChunk> Chunks)
{
    public int Draws => Chunks.Count == 0 ? 0 : Chunks[^1].End.Draws;

    /// <summary>Bytes of a chunk, from <paramref name="offset"/> in it.</summary>
    public void Read(DrawChunk chunk, int offset, Span<byte> destination)
    {
        Span<byte> frame = stackalloc byte[DrawChunk.FrameLength];
        using SafeFileHandle file = CheckpointException.Reading(Path, () => File.OpenHandle(Path, share: FileShare.ReadWrite | FileShare.Delete));
        if (!Fill(file, chunk.Start.Offset, frame) || DrawChunk.ChecksumIn(frame) != chunk.Checksum || !Fill(file, chunk.Start.Offset + offset, destination))
        {
            throw new CheckpointException($"The draws in '{Path}' have been replaced since they were opened.");
        }
    }

    private static bool Fill(SafeFileHandle file, long offset, Span<byte> destination)
    {
        for (int read; destination.Length > 0 && (read = RandomAccess.Read(file, destination, offset)) > 0; offset += read)
        {
            destination = destination[read..];
        }

        return destination.IsEmpty;
    }
}
