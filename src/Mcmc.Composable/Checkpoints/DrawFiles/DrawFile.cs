using Microsoft.Win32.SafeHandles;

namespace Mcmc;

/// <summary>One chain's draws on disk, with the place of each block. The file is opened for each read, so nothing needs disposing.</summary>
internal sealed record DrawFile(string Path, IReadOnlyList<DrawBlock> Blocks)
{
    public int Draws => Blocks.Count == 0 ? 0 : Blocks[^1].End.Draws;

    /// <summary>Bytes of a block, from <paramref name="offset"/> in it.</summary>
    public void Read(DrawBlock block, int offset, Span<byte> destination)
    {
        Span<byte> frame = stackalloc byte[DrawBlock.FrameLength];
        using SafeFileHandle file = CheckpointException.Reading(Path, () => File.OpenHandle(Path, share: FileShare.ReadWrite | FileShare.Delete));
        if (!Fill(file, block.Start.Offset, frame) || DrawBlock.ChecksumIn(frame) != block.Checksum || !Fill(file, block.Start.Offset + offset, destination))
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
