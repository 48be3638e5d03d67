using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace AdModel.Inference;

/// <summary>
/// A matrix for products with a few vectors at a time. Each row keeps only the stretch that is not zero, and is read
/// once for every four vectors, since the cost is in reading it.
/// </summary>
internal sealed class BandedRows
{
    private readonly (int Start, Vector<double>[] Entries)[] _rows;

    public BandedRows(double[][] rows) => _rows = Array.ConvertAll(rows, row =>
    {
        int start = Math.Max(0, row.AsSpan().IndexOfAnyExcept(0.0)) / Vector<double>.Count;
        Span<double> stretch = row.AsSpan((start * Vector<double>.Count)..(row.AsSpan().LastIndexOfAnyExcept(0.0) + 1));
        return (start, Widen(stretch, new Vector<double>[WideLength(stretch.Length)]));
    });

    /// <summary>The columns, or some of them.</summary>
    public static double[][] Transpose(IReadOnlyList<double[]> rows, int first = 0, int? count = null)
    {
        double[][] columns = [.. Enumerable.Range(0, count ?? (rows.Count > 0 ? rows[0].Length : 0))
            .Select(_ => new double[rows.Count])];
        for (int row = 0; row < rows.Count; row++)
        {
            Span<double> entries = rows[row].AsSpan(first, columns.Length);
            for (int column = 0; column < entries.Length; column++)
            {
                columns[column][row] = entries[column];
            }
        }

        return columns;
    }

    /// <param name="products">Is filled and returned. It may be the vectors themselves.</param>
    public double[][] Multiply(double[][] vectors, double[][] products)
    {
        Vector<double>[][] wide = Array.ConvertAll(
            vectors, vector => Widen(vector, ArrayPool<Vector<double>>.Shared.Rent(WideLength(vector.Length))));
        for (int first = 0, last = vectors.Length - 1; first <= last; first += 4)
        {
            // A short group repeats its last vector.
            (int b, int c, int d) = (Math.Min(first + 1, last), Math.Min(first + 2, last), Math.Min(first + 3, last));
            for (int row = 0; row < _rows.Length; row++)
            {
                (products[first][row], products[b][row], products[c][row], products[d][row]) =
                    Dots(_rows[row].Start, _rows[row].Entries, wide[first], wide[b], wide[c], wide[d]);
            }
        }

        Array.ForEach(wide, vector => ArrayPool<Vector<double>>.Shared.Return(vector));
        return products;
    }

    private static int WideLength(int count) => (count + Vector<double>.Count - 1) / Vector<double>.Count;

    private static Vector<double>[] Widen(ReadOnlySpan<double> numbers, Vector<double>[] wide)
    {
        Span<double> entries = MemoryMarshal.Cast<Vector<double>, double>(wide.AsSpan(0, WideLength(numbers.Length)));
        numbers.CopyTo(entries);
        entries[numbers.Length..].Clear();
        return wide;
    }

    private static (double, double, double, double) Dots(
        int start, Vector<double>[] row, Vector<double>[] a, Vector<double>[] b, Vector<double>[] c, Vector<double>[] d)
    {
        Span<Vector<double>> first = a.AsSpan(start, row.Length), second = b.AsSpan(start, row.Length);
        Span<Vector<double>> third = c.AsSpan(start, row.Length), fourth = d.AsSpan(start, row.Length);
        Vector<double> one = default, two = default, three = default, four = default;
        for (int index = 0; index < row.Length; index++)
        {
            Vector<double> entry = row[index];
            one += entry * first[index];
            two += entry * second[index];
            three += entry * third[index];
            four += entry * fourth[index];
        }

        return (Vector.Sum(one), Vector.Sum(two), Vector.Sum(three), Vector.Sum(four));
    }
}
