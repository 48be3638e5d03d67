using System.Runtime.InteropServices;

namespace AdModel.Autodiff;

/// <summary>
/// Touching new memory for the first time is up to half the cost of compiling a large graph. Linux makes it several
/// times cheaper with huge pages, but by default gives them only to a program that asks.
/// </summary>
internal static class HugePages
{
    private const int AdviseHugePages = 14;
    private const int AdviseDump = 17;
    private const int ReadAndWrite = 3;
    private const long HugePage = 2 << 20;
    private const long MostOpened = 4L << 30;
    private const long Reach = 64L << 30;

    private static nint _heap;

    /// <summary>For the command's own process; a library leaves that choice to its host. It is only advice.</summary>
    public static void Request()
    {
        if (OperatingSystem.IsLinux() && Environment.Is64BitProcess)
        {
            byte[] early = GC.AllocateArray<byte>(1, pinned: true);
            _heap = (nint)(Marshal.UnsafeAddrOfPinnedArrayElement(early, 0) & -HugePage);
            Renew();
        }
    }

    /// <summary>Memory that the collector has given back to the system has lost the advice.</summary>
    public static void Renew()
    {
        if (_heap != 0)
        {
            OpenStartOfHeap();
            _ = Advise(_heap, unchecked((nint)Reach), AdviseHugePages);
        }
    }

    /// <summary>
    /// The collector opens its reserved range 64 KB at a time, which leaves no room for a huge page. This marks the
    /// start of the range as the collector would, all at once. Memory is still only spent when it is touched.
    /// </summary>
    private static void OpenStartOfHeap()
    {
        // Beyond a small range, as under a memory limit, lie mappings that are not the collector's.
        if (GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is long range and >= MostOpened)
        {
            nint opened = (nint)Math.Min(MostOpened, (range / 8) & -HugePage);
            _ = Protect(_heap, opened, ReadAndWrite);
            _ = Advise(_heap, opened, AdviseDump);
        }
    }

    [DllImport("libc", EntryPoint = "mprotect")]
    private static extern int Protect(nint address, nint length, int access);

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);
}
