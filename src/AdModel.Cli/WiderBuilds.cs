using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using AdModel.Results;

namespace AdModel.Cli;

/// <summary>
/// A native executable has one vector width. On x86-64 the one named admodel runs on any processor, and hands over to
/// the widest of its siblings that this processor can run. The bits are those of Intel's manual, volume 2A, CPUID.
/// </summary>
internal static class WiderBuilds
{
    private const int FmaMoveAndAvx = (1 << 12) | (1 << 22) | (1 << 27) | (1 << 28) | (1 << 29);
    private const int BitsAndAvx2 = (1 << 3) | (1 << 5) | (1 << 8);
    private const int Avx512 = (1 << 16) | (1 << 17) | (1 << 28) | (1 << 30) | (1 << 31);

    /// <summary>The bytes that the system saves for each thread, if it has switched those registers on.</summary>
    private const int SavedForAvx = 832, SavedForAvx512 = 2432;

    /// <summary>The executable that scripts should name, since they may run on another machine.</summary>
    public static string MainExecutable => Environment.ProcessPath!
        .Replace(Suffix("avx2"), "", StringComparison.Ordinal).Replace(Suffix("avx512"), "", StringComparison.Ordinal);

    /// <summary>The sibling's exit status; null if this executable is to do the work itself.</summary>
    public static int? HandOver(string[] arguments)
    {
        if (RuntimeFeature.IsDynamicCodeSupported || !X86Base.IsSupported || Vector256.IsHardwareAccelerated
            || Usable().Select(PathOf).FirstOrDefault(File.Exists) is not { } sibling)
        {
            return null;
        }

        if (!OperatingSystem.IsWindows())
        {
            // It comes back only if the sibling cannot be run.
            _ = Replace(Marshal.StringToCoTaskMemUTF8(sibling),
                [.. arguments.Prepend(sibling).Select(Marshal.StringToCoTaskMemUTF8), 0]);
            return null;
        }

        Console.CancelKeyPress += (_, press) => press.Cancel = true;
        using Process child = Process.Start(sibling, arguments);
        child.WaitForExit();
        return child.ExitCode;
    }

    /// <summary>With the version, so that an upgrade never hands over to an older build.</summary>
    private static string Suffix(string vectors) => $"-{Provenance.Version}-{vectors}";

    private static string PathOf(string vectors) => Path.Combine(
        Path.GetDirectoryName(Environment.ProcessPath)!,
        "admodel" + Suffix(vectors) + (OperatingSystem.IsWindows() ? ".exe" : ""));

    private static string[] Usable()
    {
        if (X86Base.CpuId(0, 0).Eax < 13 || (X86Base.CpuId(1, 0).Ecx & FmaMoveAndAvx) != FmaMoveAndAvx)
        {
            return [];
        }

        (int features, int saved) = (X86Base.CpuId(7, 0).Ebx, X86Base.CpuId(13, 0).Ebx);
        return (features & BitsAndAvx2) != BitsAndAvx2 || saved < SavedForAvx ? []
            : (features & Avx512) != Avx512 || saved < SavedForAvx512 ? ["avx2"]
            : ["avx512", "avx2"];
    }

    [DllImport("libc", EntryPoint = "execv")]
    private static extern int Replace(nint path, nint[] arguments);
}
