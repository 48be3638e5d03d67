using System.Numerics;
using System.Runtime.InteropServices;

namespace AdModel.Sparse;

/// <summary>
/// P A Pᵀ = L Lᵀ by columns, and the entries of A⁻¹ that lie in L's pattern (Takahashi, Fagan and Chen 1973). Where two
/// columns have one pattern, as all do in a dense matrix, they are combined with vector instructions and no indexing.
/// </summary>
internal sealed class SparseCholesky(SparsePattern pattern)
{
    private readonly int[] _starts = pattern.Starts;
    private readonly int[] _rows = pattern.Rows;
    private readonly int[] _places = new int[pattern.Size];
    private readonly double[] _work = new double[pattern.Size];

    public SparsePattern Pattern => pattern;

    /// <summary>Laid out as the pattern's rows: the matrix before <see cref="Factor"/>, and L after it.</summary>
    public double[] Values { get; } = new double[pattern.Rows.Length];

    public double LogDeterminant => 2 * _starts.SkipLast(1).Sum(diagonal => Math.Log(Values[diagonal]));

    public double Pivot(int index) => Values[_starts[pattern.Rank[index]]];

    /// <summary>Gives the matrix's index at which it proved not to be positive definite; null if it is.</summary>
    public int? Factor()
    {
        Span<double> values = Values;
        for (int column = 0; column < pattern.Size; column++)
        {
            (int start, int end) = (_starts[column], _starts[column + 1]);
            if (!(values[start] > 0 && double.IsFinite(values[start])))
            {
                return pattern.Order[column];
            }

            double inverse = 1 / (values[start] = Math.Sqrt(values[start]));
            for (int entry = start + 1; entry < end; entry++)
            {
                values[entry] *= inverse;
            }

            for (int entry = start + 1; entry < end; entry++)
            {
                SubtractFromLater(entry, end);
            }
        }

        return null;
    }

    /// <summary>Replaces b by A⁻¹ b.</summary>
    public void Solve(Span<double> vector)
    {
        SolveLower(vector, _work);
        SolveUpper(vector, _work);
    }

    /// <summary>Replaces b by Pᵀ L⁻¹ P b. Threads that bring their own room to work in can share a factor.</summary>
    public void SolveLower(Span<double> vector, double[] work)
    {
        (double[] x, double[] values, int[] order) = (Gather(vector, work), Values, pattern.Order);
        for (int column = 0; column < x.Length; column++)
        {
            double solved = vector[order[column]] = x[column] / values[_starts[column]];
            for (int entry = _starts[column] + 1, end = solved == 0 ? 0 : _starts[column + 1]; entry < end; entry++)
            {
                x[_rows[entry]] -= values[entry] * solved;
            }
        }
    }

    /// <summary>Replaces b by Pᵀ L⁻ᵀ P b.</summary>
    public void SolveUpper(Span<double> vector, double[] work)
    {
        (double[] x, double[] values, int[] order) = (Gather(vector, work), Values, pattern.Order);
        for (int column = x.Length - 1; column >= 0; column--)
        {
            double rest = x[column];
            for (int entry = _starts[column] + 1, end = _starts[column + 1]; entry < end; entry++)
            {
                rest -= values[entry] * x[_rows[entry]];
            }

            vector[order[column]] = x[column] = rest / values[_starts[column]];
        }
    }

    /// <summary>The entries of A⁻¹, laid out as the pattern's rows.</summary>
    public double[] InverseSubset()
    {
        double[] inverse = new double[Values.Length];
        for (int column = pattern.Size - 1; column >= 0; column--)
        {
            (int start, int end) = (_starts[column], _starts[column + 1]);
            for (int entry = start + 1; entry < end; entry++)
            {
                AddFromLater(inverse, entry, end);
            }

            (double reciprocal, double overlap) = (1 / Values[start], 0);
            for (int entry = start + 1; entry < end; entry++)
            {
                overlap += Values[entry] * (inverse[entry] *= -reciprocal);
            }

            inverse[start] = reciprocal * (reciprocal - overlap);
        }

        return inverse;
    }

    /// <summary>Adds a multiple of the source to the target, and gives the source's dot product with a third.</summary>
    private static double AddAndDot(Span<double> target, Span<double> source, double factor, Span<double> other)
    {
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        Span<Vector<double>> sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        Span<Vector<double>> others = MemoryMarshal.Cast<double, Vector<double>>(other);
        Vector<double> sums = default;
        for (int index = 0; index < targets.Length; index++)
        {
            targets[index] += factor * sources[index];
            sums += sources[index] * others[index];
        }

        double sum = Vector.Sum(sums);
        for (int index = targets.Length * Vector<double>.Count; index < target.Length; index++)
        {
            target[index] += factor * source[index];
            sum += source[index] * other[index];
        }

        return sum;
    }

    private double[] Gather(Span<double> vector, double[] work)
    {
        for (int position = 0; position < work.Length; position++)
        {
            work[position] = vector[pattern.Order[position]];
        }

        return work;
    }

    /// <summary>
    /// The rows of a column from one entry on are all in the column that the entry's row numbers. True if they are its
    /// first ones; otherwise their places there are left in <see cref="_places"/>.
    /// </summary>
    private bool Locate(int entry, int end)
    {
        (int[] rows, int count) = (_rows, end - entry);
        (int place, int last) = (_starts[rows[entry]], _starts[rows[entry] + 1]);
        if (rows[place + count - 1] == rows[end - 1] && (last - place == count || rows[end - 1] - rows[entry] < count
            || rows.AsSpan(place, count).SequenceEqual(rows.AsSpan(entry, count))))
        {
            return true;
        }

        bool isSparse = last - place > 16 * count;
        for (int index = 0; index < count; index++)
        {
            place = isSparse ? Array.BinarySearch(rows, place, last - place, rows[entry + index]) : place;
            while (rows[place] != rows[entry + index])
            {
                place++;
            }

            _places[index] = place++;
        }

        return false;
    }

    private void SubtractFromLater(int entry, int end)
    {
        Span<double> tail = Values.AsSpan(entry..end);
        if (Locate(entry, end))
        {
            AddAndDot(Values.AsSpan(_starts[_rows[entry]], tail.Length), tail, -tail[0], tail);
            return;
        }

        for (int index = 0; index < tail.Length; index++)
        {
            Values[_places[index]] -= tail[0] * tail[index];
        }
    }

    /// <summary>One step of the symmetric product of the inverse's later columns with a column of L.</summary>
    private void AddFromLater(double[] inverse, int entry, int end)
    {
        Span<double> tail = Values.AsSpan(entry..end), sums = inverse.AsSpan(entry..end);
        int diagonal = _starts[_rows[entry]];
        sums[0] += inverse[diagonal] * tail[0];
        if (Locate(entry, end))
        {
            sums[0] += AddAndDot(sums[1..], inverse.AsSpan(diagonal + 1, tail.Length - 1), tail[0], tail[1..]);
            return;
        }

        for (int index = 1; index < tail.Length; index++)
        {
            sums[index] += inverse[_places[index]] * tail[0];
            sums[0] += inverse[_places[index]] * tail[index];
        }
    }
}
