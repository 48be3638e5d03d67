using System.Runtime.InteropServices;

namespace AdModel.Autodiff;

/// <summary>
/// Touching new memory for the first time is up to half the cost of compiling a large graph. Linux makes it several
/// times cheaper with huge pages, but by default gives them only to a program that asks.
/// </summary>
internal static class HugePages
{
    private const int AdviseHugePages = 14;
    private const long HugePage = 2 << 20;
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
    public static void Renew() => _ = _heap == 0 ? 0 : Advise(_heap, unchecked((nint)Reach), AdviseHugePages);

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nint length, int advice);
}
