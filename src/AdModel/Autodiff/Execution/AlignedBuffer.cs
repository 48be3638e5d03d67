using System.Runtime.InteropServices;

namespace AdModel.Autodiff;

/// <summary>
/// Numbers that start on a cache line, since a vector that straddles two costs twice as much to move.
/// </summary>
internal sealed class AlignedBuffer
{
    private const int CacheLine = 64;

    private readonly double[] _numbers;
    private readonly int _start;

    public AlignedBuffer(int length)
    {
        _numbers = GC.AllocateUninitializedArray<double>(length + (CacheLine / sizeof(double)), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_numbers, 0) & (CacheLine - 1)) / sizeof(double);
    }

    public Span<double> Span => _numbers.AsSpan(_start);
}
