using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Mcmc;

/// <summary>
/// Left alone, Linux takes fresh memory for all that is written, and sends it to the disk only when a checkpoint waits for it.
/// For cheap draws, that costs more than making them.
/// </summary>
internal static class PageCache
{
    private const int DontNeed = 4;

    /// <summary>Starts writing out a file's new pages, and frees for reuse those that are on the disk. It is only advice: nobody need wait for it.</summary>
    public static Task ReleaseAsync(SafeFileHandle file) =>
        OperatingSystem.IsLinux() && Environment.Is64BitProcess ? Task.Run(() => Release(file)) : Task.CompletedTask;

    private static void Release(SafeFileHandle file)
    {
        try
        {
            _ = Advise(file, offset: 0, length: 0, DontNeed);
        }
        catch (ObjectDisposedException)
        {
            // A checkpoint came first, and wrote everything out.
        }
    }

    [DllImport("libc", EntryPoint = "posix_fadvise")]
    private static extern int Advise(SafeFileHandle file, long offset, long length, int advice);
}
