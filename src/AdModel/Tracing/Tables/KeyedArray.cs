using AdModel.Autodiff;
using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>
/// <c>by</c>: rearranges values that are in the order of a table's rows into an array indexed by key columns. Each
/// key runs from its least to its greatest value, and a combination that no row has is missing.
/// </summary>
internal sealed class KeyedArray
{
    private readonly Machine _machine;
    private readonly ArrayValue _values;
    private readonly TableValue _table;
    private readonly int[] _columns;
    private readonly int[][] _keys;
    private readonly (int First, int Last)[] _ranges;

    private KeyedArray(Machine machine, ArrayValue values, TableValue table, int[] columns)
    {
        (_machine, _values, _table, _columns) = (machine, values, table, columns);
        _keys = [.. columns.Select(ReadKeys)];
        _ranges = [.. _keys.Select(keys => keys.Length == 0 ? (1, 0) : (keys.Min(), keys.Max()))];
        RefuseStrayKey();
        long cells = values.Rank > 1 && values.IsAllocated ? values.Rows[0].Length : 1;
        foreach ((int first, int last) in _ranges)
        {
            cells = ArrayValue.CheckSize(cells * ArrayValue.CheckedLength(first, last));
        }
    }

    public static ArrayValue Build(Machine machine, ArrayValue values, TableValue table, IEnumerable<string> keys) =>
        new KeyedArray(machine, values, table, [.. keys.Select(table.RequireColumn)])
            .Arrange([.. Enumerable.Range(0, table.Rows.Length)], []).Array;

    /// <summary>A vast array that is all but empty comes from a mistyped key, such as two years run together.</summary>
    private void RefuseStrayKey()
    {
        double[] lengths = [.. _ranges.Select(range => 1.0 + range.Last - range.First)];
        if (lengths.Aggregate((product, length) => product * length) > 100_000 + (100.0 * _table.Rows.Length))
        {
            int level = Array.IndexOf(lengths, lengths.Max());
            (int[] keys, int column) = (_keys[level], _columns[level]);
            double median = keys.Order().ElementAt(keys.Length / 2);
            int stray = _table.Rows[keys.Index().MaxBy(key => Math.Abs(key.Item - median)).Index];
            throw new ModelException(
                TableMessages.StrayKey(
                    _table.Table.Span(stray, column), _table.Table.ColumnNames[column], _ranges[level]));
        }
    }

    private int[] ReadKeys(int column)
    {
        Scalar[] keys = _table.Table.IsText(column)
            ? _table.Levels(_machine, column).Flatten()
            : [.. _table.Rows.Select(row => _table.Cell(_machine, row, column))];
        return [.. keys.Select((key, position) => double.IsInteger(key.Value) && Math.Abs(key.Value) < int.MaxValue
            ? (int)key.Value
            : throw new ModelException(
                TableMessages.BadKey(
                    _table.Table.Span(_table.Rows[position], column), _table.Table.ColumnNames[column])))];
    }

    private Value Arrange(int[] positions, int[] index)
    {
        if (index.Length == _columns.Length)
        {
            return Leaf(positions, index);
        }

        (int first, int last) = _ranges[index.Length];
        ILookup<int, int> groups = positions.ToLookup(position => _keys[index.Length][position]);
        Value[] items =
            [.. Enumerable.Range(first, last - first + 1).Select(key => Arrange([.. groups[key]], [.. index, key]))];
        int rank = _columns.Length - index.Length + _values.Rank - 1;
        return rank == 1
            ? ArrayValue.Vector(_values.Type, first, [.. items.Select(item => item.Number)])
            : ArrayValue.OfRows(_values.Type, rank, first, [.. items.Select(item => item.Array)]);
    }

    private Value Leaf(int[] positions, int[] index)
    {
        if (positions.Length > 1)
        {
            SourceSpan[] cells =
                [.. positions.Take(2).Select(position => _table.Table.Span(_table.Rows[position], _columns[0]))];
            throw new ModelException(TableMessages.RepeatedKey(cells[1], Describe(index), cells[0].Line));
        }

        Value item = _values.Element(_values.First + positions.FirstOrDefault());
        if (positions.Length == 1)
        {
            return item.IsArray ? Elementwise.Copy(item.Array, item.Type) : item;
        }

        var absent = new Datum(double.NaN, _machine.Span, $"{Describe(index)}, which has no row in {_table.File}");
        return item.IsArray
            ? ArrayValue.Vector(
                item.Type,
                item.Array.First,
                [.. Enumerable.Repeat(_machine.Missing.ToScalar(absent), item.Array.Length)])
            : Value.Plain(_machine.Missing.ToScalar(absent));
    }

    private string Describe(int[] index) => string.Join(
        ", ",
        index.Select((key, level) =>
            FormattableString.Invariant($"{_table.Table.ColumnNames[_columns[level]]} {key}")));
}
