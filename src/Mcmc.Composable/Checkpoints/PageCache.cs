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

    /// <summary>Starts writing out a file's new pages, and frees for reuse those that are on the disk. It is only advice, and loses nothing.</summary>
    public static void Release(SafeFileHandle file)
    {
        if (OperatingSystem.IsLinux() && Environment.Is64BitProcess)
        {
            _ = Advise(file, offset: 0, length: 0, DontNeed);
        }
    }

    [DllImport("libc", EntryPoint = "posix_fadvise")]
    private static extern int Advise(SafeFileHandle file, long offset, long length, int advice);
}
