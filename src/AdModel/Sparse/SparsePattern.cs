using CSparse;
using CSparse.Double;
using CSparse.Ordering;

namespace AdModel.Sparse;

/// <summary>
/// Where the Cholesky factor of a symmetric matrix has entries, after a fill-reducing ordering (approximate minimum
/// degree; Amestoy, Davis and Duff 1996). It is found once, from the elimination tree (Davis 2006, chapter 4).
/// </summary>
internal sealed class SparsePattern
{
    /// <param name="entries">The matrix's entries, in one triangle. The diagonal need not be listed.</param>
    public SparsePattern(int size, IReadOnlyList<(int Row, int Column)> entries)
    {
        (int[] starts, int[] neighbours) = Adjacency(size, entries);
        bool isDense = neighbours.Length > 0.5 * size * size;
        Order = isDense || neighbours.Length == 0 ? [.. Enumerable.Range(0, size)] : MinimumDegree(starts, neighbours);
        Rank = new int[size];
        for (int position = 0; position < size; position++)
        {
            Rank[Order[position]] = position;
        }

        Starts = new int[size + 1];
        VisitFactor(starts, neighbours, (_, column) => Starts[column + 1]++);
        for (int column = 0; column < size; column++)
        {
            Work += (double)Starts[column + 1] * Starts[column + 1];
            Starts[column + 1] = checked(Starts[column + 1] + Starts[column]);
        }

        int[] next = [.. Starts];
        Rows = new int[Starts[size]];
        VisitFactor(starts, neighbours, (row, column) => Rows[next[column]++] = row);
        for (int first = 0, last = 0; last < size; last++)
        {
            int below = Starts[last + 1] - Starts[last] - 1;
            if (below == 0 || Rows[Starts[last] + 1] != last + 1 || Starts[last + 2] - Starts[last + 1] != below)
            {
                Supernodes.Add((first, last));
                first = last + 1;
            }
        }
    }

    public int Size => Order.Length;

    /// <summary>The matrix's index at each position of the factor.</summary>
    public int[] Order { get; }

    /// <summary>The position in the factor of each of the matrix's indices.</summary>
    public int[] Rank { get; }

    /// <summary>Where each column begins in <see cref="Rows"/>, with its diagonal.</summary>
    public int[] Starts { get; }

    public int[] Rows { get; }

    /// <summary>The runs of columns that have the same rows below them (Liu, Ng and Peyton 1993).</summary>
    public List<(int First, int Last)> Supernodes { get; } = [];

    /// <summary>About how many operations a factorisation takes.</summary>
    public double Work { get; }

    /// <summary>Where an entry of the matrix lies among the factor's; negative if it is not one of them.</summary>
    public int Find(int row, int column)
    {
        (int first, int second) = (Math.Min(Rank[row], Rank[column]), Math.Max(Rank[row], Rank[column]));
        return Array.BinarySearch(Rows, Starts[first], Starts[first + 1] - Starts[first], second);
    }

    private static (int[] Starts, int[] Neighbours) Adjacency(int size, IReadOnlyList<(int Row, int Column)> entries)
    {
        int[] starts = new int[size + 1];
        foreach ((int row, int column) in entries.Where(entry => entry.Row != entry.Column))
        {
            starts[row]++;
            starts[column]++;
        }

        for (int index = 0; index < size; index++)
        {
            starts[index + 1] += starts[index];
        }

        int[] neighbours = new int[starts[size]];
        foreach ((int row, int column) in entries.Where(entry => entry.Row != entry.Column))
        {
            (neighbours[--starts[row]], neighbours[--starts[column]]) = (column, row);
        }

        return (starts, neighbours);
    }

    private static int[] MinimumDegree(int[] starts, int[] neighbours)
    {
        int size = starts.Length - 1;
        for (int index = 0; index < size; index++)
        {
            neighbours.AsSpan(starts[index]..starts[index + 1]).Sort();
        }

        var matrix = new SparseMatrix(size, size, new double[neighbours.Length], neighbours, starts);
        return AMD.Generate(matrix, ColumnOrdering.MinimumDegreeAtPlusA)[..size];
    }

    /// <summary>Row by row: a row's entries are the paths up the elimination tree from those of the matrix.</summary>
    private void VisitFactor(int[] starts, int[] neighbours, Action<int, int> visit)
    {
        (int[] parent, int[] lastSeen) = (new int[Size], new int[Size]);
        for (int row = 0; row < Size; row++)
        {
            visit(row, lastSeen[row] = row);
            foreach (int neighbour in neighbours.AsSpan(starts[Order[row]]..starts[Order[row] + 1]))
            {
                for (int column = Rank[neighbour]; column < row && lastSeen[column] != row; column = parent[column])
                {
                    (parent[column], lastSeen[column]) = (parent[column] == 0 ? row : parent[column], row);
                    visit(row, column);
                }
            }
        }
    }
}
