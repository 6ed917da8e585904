using System.Buffers.Binary;

namespace Mcmc;

/// <summary>One chain's two files in a checkpoint's folder. Nothing is created or changed until the first write.</summary>
internal sealed class FileStore(string folder, int chain) : IChainStore, IDisposable
{
    private const int BytesBetweenReleases = 4 << 20;
    private FileStream? _draws;
    private Task _release = Task.CompletedTask;

    public string Name { get; } = Path.GetFullPath(Path.Combine(folder, Text.Invariant($"chain-{chain}.state")));

    public string DrawsPath => Path.ChangeExtension(Name, ".draws");

    /// <summary>Makes the folder and keeps other runs out of it. The system lets go of the lock when a process dies.</summary>
    public static FileStream Lock(string folder)
    {
        CheckpointException.Naming($"The checkpoint's folder '{folder}' cannot be made.", () => Directory.CreateDirectory(folder));
        return CheckpointException.Naming(
            $"The checkpoint '{folder}' is in use by another run, or cannot be written. Draws.Open can still read it.",
            () => new FileStream(Path.Combine(folder, "lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None));
    }

    public byte[]? ReadState()
    {
        if (!File.Exists(Name))
        {
            return File.Exists(DrawsPath) ? throw DrawChunk.Damaged("the chain has draws, but its state is missing") : null;
        }

        using FileStream file = OpenToRead(Name);
        byte[] state = new byte[file.Length];
        file.ReadExactly(state);
        return state;
    }

    public IEnumerable<ArraySegment<byte>> ReadChunks(long length)
    {
        if (length == 0)
        {
            yield break;
        }

        using FileStream file = File.Exists(DrawsPath) ? OpenToRead(DrawsPath) : throw DrawChunk.Damaged($"'{Path.GetFileName(DrawsPath)}' is missing");
        if (file.Length < length)
        {
            throw DrawChunk.Damaged(Text.Invariant($"'{Path.GetFileName(DrawsPath)}' is cut short, to {file.Length} of its {length} bytes"));
        }

        byte[] buffer = new byte[DrawChunk.FrameLength];
        for (long offset = 0; offset < length; offset = file.Position)
        {
            bool hasSize = file.ReadAtLeast(buffer.AsSpan(0, sizeof(int)), sizeof(int), throwOnEndOfStream: false) == sizeof(int);
            int size = hasSize ? BinaryPrimitives.ReadInt32LittleEndian(buffer) : 0;
            if (size < DrawChunk.FrameLength || size > length - offset)
            {
                throw DrawChunk.Damaged(Text.Invariant($"the chunk at byte {offset} of the draws has an impossible length"));
            }

            Array.Resize(ref buffer, Math.Max(buffer.Length, size));
            file.ReadExactly(buffer, sizeof(int), size - sizeof(int));
            yield return new(buffer, 0, size);
        }
    }

    public void Append(long offset, ReadOnlySpan<byte> chunk)
    {
        if (_draws is null)
        {
            // What lies beyond was written after the last checkpoint, by a run that died.
            _draws = new(DrawsPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0);
            _draws.SetLength(offset);
        }

        _draws.Position = offset;
        _draws.Write(chunk);
        if (offset / BytesBetweenReleases != _draws.Position / BytesBetweenReleases && _release.IsCompleted)
        {
            _release = PageCache.ReleaseAsync(_draws.SafeFileHandle);
        }
    }

    public bool Commit(byte[] state)
    {
        _draws?.Flush(flushToDisk: true);
        Dispose();
        WholeFiles.Write([Name], files => files[0].Write(state), isLocked: true);
        return true;
    }

    public void Dispose()
    {
        _draws?.Dispose();
        _draws = null;
    }

    private static FileStream OpenToRead(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
}
