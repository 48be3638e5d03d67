namespace AdModel.Autodiff;

/// <summary>
/// Each stage of compiling a large graph leaves arrays of hundreds of megabytes behind. The collector would let them
/// pile up while the machine has room, which doubles the peak.
/// </summary>
internal static class Memory
{
    private const long Large = 200 << 20;

    private static long _allocatedAtRelease;

    /// <summary>Gives the memory back to the system, since the next stage's arrays have other sizes.</summary>
    public static void ReleaseIfLarge()
    {
        if (IsDue())
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            HugePages.Renew();
        }
    }

    /// <summary>Keeps the memory, for work that makes arrays of the same sizes again and again.</summary>
    public static void RecycleIfLarge()
    {
        if (IsDue())
        {
            GC.Collect();
            HugePages.Renew();
        }
    }

    private static bool IsDue()
    {
        long allocated = GC.GetTotalAllocatedBytes();
        bool isDue =
            allocated - _allocatedAtRelease > Large / 2 && GC.GetTotalMemory(forceFullCollection: false) > Large;
        _allocatedAtRelease = isDue ? allocated : _allocatedAtRelease;
        return isDue;
    }
}
