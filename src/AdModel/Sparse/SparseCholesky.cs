using System.Numerics;
using System.Runtime.InteropServices;

namespace AdModel.Sparse;

/// <summary>
/// P A Pᵀ = L Lᵀ by columns, and the entries of A⁻¹ that lie in L's pattern (Takahashi, Fagan and Chen 1973). The
/// columns of a supernode, such as all those of a dense matrix, are combined with vector instructions and no indexing.
/// </summary>
internal sealed class SparseCholesky(SparsePattern pattern)
{
    private readonly int[] _starts = pattern.Starts;
    private readonly int[] _rows = pattern.Rows;
    private readonly UpdatePlaces _places = new(pattern);
    private readonly double[] _work = new double[pattern.Size];
    private double[] _later = [];

    public SparsePattern Pattern => pattern;

    /// <summary>Laid out as the pattern's rows: the matrix before <see cref="Factor"/>, and L after it.</summary>
    public double[] Values { get; } = new double[pattern.Rows.Length];

    public double LogDeterminant => 2 * _starts.SkipLast(1).Sum(diagonal => Math.Log(Values[diagonal]));

    public double Pivot(int index) => Values[_starts[pattern.Rank[index]]];

    /// <summary>Lays out a matrix as the pattern's rows, with zeros wherever it has no entry.</summary>
    public static void Scatter(double[] entries, int[] places, double[] values)
    {
        Array.Clear(values);
        for (int entry = 0; entry < places.Length; entry++)
        {
            values[places[entry]] = entries[entry];
        }
    }

    /// <summary>Gives the matrix's index at which it proved not to be positive definite; null if it is.</summary>
    public int? Factor()
    {
        foreach ((int first, int last) in pattern.Supernodes)
        {
            for (int column = first; column <= last; column++)
            {
                if (!Eliminate(column, last))
                {
                    return pattern.Order[column];
                }
            }

            for (int count = CountBelow(last); count > 0; count--)
            {
                SubtractFromLater(first, last, count);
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
        for (int supernode = pattern.Supernodes.Count - 1; supernode >= 0; supernode--)
        {
            (int first, int last) = pattern.Supernodes[supernode];
            GatherLater(inverse, last);
            for (int column = last; column >= first; column--)
            {
                Invert(inverse, column, last);
            }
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

    private int CountBelow(int column) => _starts[column + 1] - _starts[column] - 1;

    /// <summary>Finishes a column, and takes it from the later ones of its supernode.</summary>
    private bool Eliminate(int column, int last)
    {
        Span<double> own = Values.AsSpan(_starts[column].._starts[column + 1]);
        if (!(own[0] > 0 && double.IsFinite(own[0])))
        {
            return false;
        }

        double inverse = 1 / (own[0] = Math.Sqrt(own[0]));
        for (int entry = 1; entry < own.Length; entry++)
        {
            own[entry] *= inverse;
        }

        for (int step = 1; step <= last - column; step++)
        {
            AddAndDot(Values.AsSpan(_starts[column + step], own.Length - step), own[step..], -own[step], own[step..]);
        }

        return true;
    }

    /// <summary>Takes a whole supernode from the later column that is the first of its last rows.</summary>
    private void SubtractFromLater(int first, int last, int count)
    {
        (double[] values, int end, int index) = (Values, _starts[last + 1], 0);
        ReadOnlySpan<int> ends = _starts.AsSpan(first + 1, last - first + 1);
        ReadOnlySpan<int> places = _places.Of(end - count, end, out int origin);
        for (; index + Vector<double>.Count <= count; index += Vector<double>.Count)
        {
            Vector<double> sums = default;
            foreach (int stop in ends)
            {
                sums += values[stop - count] * new Vector<double>(values, stop - count + index);
            }

            sums.CopyTo(_work, index);
        }

        for (int done = 0; done < index; done++)
        {
            values[origin + places[done]] -= _work[done];
        }

        for (; index < count; index++)
        {
            double sum = 0;
            foreach (int stop in ends)
            {
                sum += values[stop - count] * values[stop - count + index];
            }

            values[origin + places[index]] -= sum;
        }
    }

    /// <summary>Copies the triangle of the inverse on the rows below a supernode, column after column.</summary>
    private void GatherLater(double[] inverse, int last)
    {
        (int below, int end, int copied) = (CountBelow(last), _starts[last + 1], 0);
        _later = _later.Length < below * (below + 1L) / 2 ? new double[checked(below * (below + 1))] : _later;
        for (int entry = end - below; entry < end; entry++)
        {
            foreach (int place in _places.Of(entry, end, out int origin))
            {
                _later[copied++] = inverse[origin + place];
            }
        }
    }

    /// <summary>
    /// A column of the inverse, from the symmetric product of its later columns with that column of L.
    /// </summary>
    private void Invert(double[] inverse, int column, int last)
    {
        (int start, int end, int used) = (_starts[column], _starts[column + 1], 0);
        for (int entry = start + 1; entry < end; entry++)
        {
            Span<double> tail = Values.AsSpan(entry..end), sums = inverse.AsSpan(entry..end);
            Span<double> later = _rows[entry] <= last
                ? inverse.AsSpan(_starts[_rows[entry]], tail.Length)
                : _later.AsSpan((used += tail.Length) - tail.Length, tail.Length);
            sums[0] += (later[0] * tail[0]) + AddAndDot(sums[1..], later[1..], tail[0], tail[1..]);
        }

        (double reciprocal, double overlap) = (1 / Values[start], 0);
        for (int entry = start + 1; entry < end; entry++)
        {
            overlap += Values[entry] * (inverse[entry] *= -reciprocal);
        }

        inverse[start] = reciprocal * (reciprocal - overlap);
    }
}
