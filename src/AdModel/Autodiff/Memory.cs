namespace AdModel.Autodiff;

/// <summary>
/// Each stage of compiling a large graph leaves arrays of hundreds of megabytes behind. The collector would let them
/// pile up while the machine has room, which doubles the peak.
/// </summary>
internal static class Memory
{
    private const long Large = 200 << 20;

    private static long _allocatedAtRelease;

    public static void ReleaseIfLarge()
    {
        long allocated = GC.GetTotalAllocatedBytes();
        if (allocated - _allocatedAtRelease > Large / 2 && GC.GetTotalMemory(forceFullCollection: false) > Large)
        {
            _allocatedAtRelease = allocated;
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            HugePages.Renew();
        }
    }
}
