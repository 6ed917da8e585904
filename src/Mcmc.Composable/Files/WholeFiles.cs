namespace Mcmc;

/// <summary>Writes a set of files so that none is ever seen half written, and a failure leaves the earlier ones as they were.</summary>
internal static class WholeFiles
{
    /// <param name="paths">The files.</param>
    /// <param name="write">Fills their drafts.</param>
    /// <param name="isLocked">Whether the caller keeps other writers out. A draft then has one name, so killed processes cannot pile them up.</param>
    public static void Write(IReadOnlyList<string> paths, Action<IReadOnlyList<Stream>> write, bool isLocked = false)
    {
        string tag = isLocked ? "" : "." + Guid.NewGuid().ToString("N")[..8];
        List<FileStream> drafts = [];
        try
        {
            string[] targets = [.. paths.Select(Target)];
            foreach (string target in targets)
            {
                // Unbuffered, so that closing after a failure cannot fail again.
                drafts.Add(new($"{target}{tag}.new", isLocked ? FileMode.Create : FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0));
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(drafts[^1].SafeFileHandle, File.GetUnixFileMode(target));
                }
            }

            write(drafts);
            foreach (FileStream draft in drafts)
            {
                draft.Flush(flushToDisk: true);
                draft.Dispose();
            }

            // Nothing can fail after the last file, so it needs no backup, and is replaced by one rename.
            Publish([.. targets.Select((target, i) => (drafts[i].Name, target, i < targets.Length - 1 && File.Exists(target) ? $"{target}{tag}.old" : null))]);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" })
        {
            // That is how .NET reports a read-only folder, and a file too large for its file system.
            throw new IOException($"{string.Join(", ", paths)} cannot be written. {error.Message}", error);
        }
        finally
        {
            foreach (FileStream draft in drafts)
            {
                draft.Dispose();
                File.Delete(draft.Name);
            }
        }
    }

    /// <summary>The file that a path names, behind any link. Its folder is made if need be.</summary>
    private static string Target(string path)
    {
        var file = new FileInfo(path);
        if (Directory.Exists(path) || file.Name.Length == 0)
        {
            throw new IOException($"{path} is a folder, not a file.");
        }

        file.Directory?.Create();
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    /// <summary>If one file cannot be replaced, as when a spreadsheet holds it open, the others are put back.</summary>
    private static void Publish((string Draft, string Target, string? Backup)[] files)
    {
        int done = 0;
        try
        {
            for (; done < files.Length; done++)
            {
                (string draft, string target, string? backup) = files[done];
                if (backup is null)
                {
                    File.Move(draft, target, overwrite: true);
                }
                else
                {
                    File.Replace(draft, target, backup);
                }
            }
        }
        catch
        {
            foreach ((_, string target, string? backup) in files[..done])
            {
                if (backup is null)
                {
                    File.Delete(target);
                }
                else
                {
                    File.Move(backup, target, overwrite: true);
                }
            }

            throw;
        }

        foreach (string backup in files.Select(file => file.Backup).OfType<string>())
        {
            File.Delete(backup);
        }
    }
}
