using System.Numerics;
using System.Runtime.CompilerServices;

namespace AdModel.Autodiff;

/// <summary>Pushes several directions at once through a linearised graph.</summary>
internal static unsafe class TangentKernel
{
    /// <summary>The directions in one sweep.</summary>
    public static int Width => 4 * Vector<double>.Count;

    /// <param name="isZero">True for a slot that none of the directions reaches. Its numbers are never read.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sweep(
        ReadOnlySpan<(int Slot, int Count)> rows, ReadOnlySpan<Edge> edges, Span<double> tangents, bool[] isZero)
    {
        fixed (double* numbers = tangents[..(isZero.Length * Width)])
        fixed (Edge* firstEdge = edges)
        fixed (bool* zero = isZero)
        {
            Edge* edge = firstEdge;
            foreach ((int slot, int count) in rows)
            {
                Vector<double> a = default, b = default, c = default, d = default;
                bool unreached = true;
                for (Edge* end = edge + count; edge < end; edge++)
                {
                    if (!zero[edge->Source])
                    {
                        Vector<double>* source = (Vector<double>*)numbers + (4L * edge->Source);
                        var weight = new Vector<double>(edge->Weight);
                        a += weight * source[0];
                        b += weight * source[1];
                        c += weight * source[2];
                        d += weight * source[3];
                        unreached = false;
                    }
                }

                zero[slot] = unreached;
                if (!unreached)
                {
                    Vector<double>* target = (Vector<double>*)numbers + (4L * slot);
                    (target[0], target[1], target[2], target[3]) = (a, b, c, d);
                }
            }
        }
    }
}
