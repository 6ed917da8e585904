using System.Runtime.InteropServices;

namespace Mcmc;

/// <summary>
/// Arrays that are filled once, front to back. On a virtual machine the first touch of each small page can cost more than
/// the draws that fill it, so Linux is asked for huge pages.
/// </summary>
internal static class LargeArray
{
    private const int HugePage = 2 << 20, AdviseHugePages = 14;

    /// <summary>Its contents are undefined.</summary>
    public static double[] Allocate(int length)
    {
        bool isAdvised = OperatingSystem.IsLinux() && length >= 2 * HugePage / sizeof(double);
        double[] array = GC.AllocateUninitializedArray<double>(length, pinned: isAdvised);
        if (isAdvised)
        {
            // Only whole huge pages inside the array. If the advice is refused, small pages serve.
            nint start = Marshal.UnsafeAddrOfPinnedArrayElement(array, 0), first = (start + HugePage - 1) & -HugePage;
            _ = Advise(first, (start + (nint)length * sizeof(double) - first) & -HugePage, AdviseHugePages);
        }

        return array;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);
}
