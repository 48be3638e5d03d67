using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;
using AdModel.Sparse;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>
/// A symmetric matrix given by the entries of one triangle. It can be scaled and added to another. The scale is kept
/// apart, so that a multiple of a data matrix is factored once and not at every evaluation.
/// </summary>
internal sealed class SparseMatrixValue(OrderedDictionary<(int Row, int Column), Scalar> lower, Scalar scale)
    : ObjectValue
{
    public override string Description => "a sparse matrix";

    private IEnumerable<(int Row, int Column, Scalar Entry)> Entries =>
        lower.Select(entry => (entry.Key.Row, entry.Key.Column, scale * entry.Value));

    public static void AddTo(BuiltinTable table) => table.Function("sparse_symmetric", 3, call =>
    {
        (Scalar[] rows, Scalar[] columns) = (call.Vector(0).Flatten(), VectorDistribution.Matching(call, 1));
        Machine machine = call.Machine;
        (int Row, int Column, Scalar Entry)[] entries =
        [
            .. rows.Zip(columns, VectorDistribution.Matching(call, 2))
            .Select(entry => (Index(entry.First), Index(entry.Second), entry.Third)),
        ];
        HashSet<(int, int)> listed = [.. entries.Select(entry => (entry.Row, entry.Column))];
        return Array.Exists(entries, entry => entry.Row != entry.Column && listed.Contains((entry.Column, entry.Row)))
            ? throw new ModelException(LibraryMessages.BothTriangles())
            : Of(entries);

        int Index(Scalar number) => machine.Integer(Value.Plain(number), "an index");
    });

    public static SparseMatrixValue OfDense(ArrayValue matrix, int first) => Of(
        from row in Enumerable.Range(0, matrix.Length)
        from column in Enumerable.Range(0, row + 1)
        let entry = matrix.Rows[row].Numbers[column]
        where !entry.Is(0)
        select (first + row, first + column, entry));

    public override Value? Operate(Machine machine, BinaryOperator operation, Value left, Value right) =>
        (operation, left.Object, right.Object) switch
        {
            (BinaryOperator.Multiply, _, _) when (left.IsNumber ? left : right) is { IsNumber: true } factor =>
                new SparseMatrixValue(lower, scale * factor.Number),
            (BinaryOperator.Divide, _, _) when right.IsNumber => new SparseMatrixValue(lower, scale / right.Number),
            (BinaryOperator.Add or BinaryOperator.Subtract, _, SparseMatrixValue other) when left.Object == this =>
                Of(Entries.Concat(other.Entries.Select(entry =>
                    entry with { Entry = operation == BinaryOperator.Add ? entry.Entry : -entry.Entry }))),
            _ => (Value?)null,
        };

    /// <summary>The row, the column and the value of each entry in turn, with indices counted from zero.</summary>
    public Scalar[] Triplets(int first) =>
        [.. Entries.SelectMany(entry => new[] { entry.Row - first, entry.Column - first, entry.Entry })];

    public Scalar QuadraticForm(ArrayValue x) => scale * Dot(
        [.. lower.Select(entry => (entry.Key.Row == entry.Key.Column ? 1 : 2) * entry.Value)],
        [.. lower.Keys.Select(key => x.At(key.Row) * x.At(key.Column))]);

    public Scalar LogDeterminant(Machine machine, ArrayValue range)
    {
        var pattern = new SparsePattern(
            range.Length, [.. lower.Keys.Select(key => (key.Row - range.First, key.Column - range.First))]);
        var entries = new Scalar[pattern.Rows.Length];
        foreach (((int row, int column), Scalar entry) in lower)
        {
            entries[pattern.Find(row - range.First, column - range.First)] = entry;
        }

        // Plain numbers that are not positive definite take the long way, which names the row.
        Scalar[] effects = [.. machine.Parameters.EstimatedIn(machine.Phase.Activated)
            .Where(cell => cell.Block.IsRandom).Select(cell => cell.Number)];
        Scalar? quick = Array.TrueForAll(entries, entry => entry.IsConstant) ? OfConstants(pattern, entries)
            : effects.Length > 0 && !Array.Exists(entries, entry => entry.IsMissing)
                ? LogDeterminantFunction.Of(pattern, entries, effects)
                : null;
        return (quick ?? ByElimination(pattern, entries, range)) + (range.Length * Log(scale));
    }

    private static Scalar? OfConstants(SparsePattern pattern, Scalar[] entries)
    {
        var factor = new SparseCholesky(pattern);
        Array.ConvertAll(entries, entry => entry.Value).CopyTo(factor.Values, 0);
        return factor.Factor() is null ? factor.LogDeterminant : (Scalar?)null;
    }

    /// <summary>By a sparse Cholesky factor whose entries are dot products of its earlier rows.</summary>
    private static Scalar ByElimination(SparsePattern pattern, Scalar[] entries, ArrayValue range)
    {
        List<(int Column, Scalar Entry)>[] rows = [.. pattern.Order.Select(_ => new List<(int, Scalar)>())];
        (Scalar[] logs, Scalar[] ownRow) = (new Scalar[range.Length], new Scalar[range.Length]);
        for (int column = 0; column < range.Length; column++)
        {
            rows[column].ForEach(earlier => ownRow[earlier.Column] = earlier.Entry);
            Scalar pivot = Reduced(pattern.Starts[column]);
            logs[column] = pivot is { IsConstant: true, Value: <= 0 }
                ? throw new ModelException(LibraryMessages.NotPositiveDefinite(range.First + pattern.Order[column]))
                : Log(pivot);
            for (int place = pattern.Starts[column] + 1; place < pattern.Starts[column + 1]; place++)
            {
                rows[pattern.Rows[place]].Add((column, Reduced(place) * (1 / Sqrt(pivot))));
            }

            rows[column].ForEach(earlier => ownRow[earlier.Column] = 0);
        }

        return Sum(logs);

        Scalar Reduced(int place) => entries[place] - Dot(
            [.. rows[pattern.Rows[place]].Select(earlier => earlier.Entry)],
            [.. rows[pattern.Rows[place]].Select(earlier => ownRow[earlier.Column])]);
    }

    /// <summary>Entries at one place are summed.</summary>
    private static SparseMatrixValue Of(IEnumerable<(int Row, int Column, Scalar Entry)> entries)
    {
        OrderedDictionary<(int Row, int Column), Scalar> sums = [];
        foreach ((int row, int column, Scalar entry) in entries)
        {
            (int, int) key = (Math.Max(row, column), Math.Min(row, column));
            sums[key] = sums.GetValueOrDefault(key) + entry;
        }

        return new SparseMatrixValue(sums, 1);
    }
}
