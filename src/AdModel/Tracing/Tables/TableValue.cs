using AdModel.Autodiff;
using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>The rows of a CSV file, or those of them that <c>where</c> has chosen.</summary>
internal sealed class TableValue(Table table, string file, int[] rows) : ObjectValue
{
    private readonly Dictionary<int, Value> _columns = [];

    public Table Table { get; } = table;

    public string File { get; } = file;

    /// <summary>The zero-based rows of the file that this table holds.</summary>
    public int[] Rows { get; } = rows;

    public int MissingCount => Rows.Sum(
        row => Enumerable.Range(0, Table.ColumnNames.Count).Count(column => Table.Text(row, column) is "" or "NA"));

    public override string Description => $"the table {File}";

    /// <summary>Reads a file. Without a header it is ADMB's own kind of table, which is a matrix.</summary>
    public static Value Load(Machine machine, Member member, string file, string? sheet)
    {
        SourceText source = machine.Settings.Files.TryReadTable(file, sheet)
            ?? throw new ModelException(RunMessages.NoSuchFile(file));
        machine.Data.Origins[member] = new SourceSpan(source, 0, source.Text.TrimEnd().Length);
        var table = Table.Read(source);
        var whole = new TableValue(table, file, [.. Enumerable.Range(0, table.RowCount)]);
        return table.HasHeader ? whole : ArrayValue.OfRows(NumberType.Plain, 2, 1, [.. whole.Rows.Select(row =>
            whole.Line(machine, row, 1, Enumerable.Range(0, table.CellCount(row))))]);
    }

    /// <summary>A column. It is made once, so that a loop over its elements does not copy it each time.</summary>
    public override Value? Field(Machine machine, string name)
    {
        int column = Table.FindColumn(name);
        if (column < 0)
        {
            return null;
        }

        if (!_columns.TryGetValue(column, out Value value))
        {
            _columns[column] = value = Table.IsText(column) ? new TextColumn(this, column) : Numbers(machine, column);
        }

        return value;
    }

    /// <summary>ADMB reads a table by row and column number.</summary>
    public override Value Index(Machine machine, ReadOnlySpan<Value> indices) => indices is [var row, var column]
        ? Field(machine, Table.ColumnNames[Position(machine, column, Table.ColumnNames.Count)])!.Value is var cells
            && cells.IsArray
            ? cells.Array.Element(Position(machine, row, Rows.Length) + 1)
            : cells.Object!.Index(machine, [row])
        : throw Refuse("be indexed except by a row and a column");

    public override Action? Snapshot()
    {
        var saved = new StateSnapshot(_columns.Values);
        int[] known = [.. _columns.Keys];
        return () =>
        {
            saved.Restore();
            Array.ForEach([.. _columns.Keys.Except(known)], column => _columns.Remove(column));
        };
    }

    public int Position(Machine machine, Value index, int count)
    {
        int number = machine.Integer(index, "an index");
        return number >= 1 && number <= count
            ? number - 1
            : throw new ModelException(
                RunMessages.IndexOutOfRange(number, Description, FormattableString.Invariant($"1..{count}")));
    }

    public int RequireColumn(string name) =>
        Table.FindColumn(name) is >= 0 and int column ? column : throw new ModelException(NoSuchColumn(name));

    public Diagnostic NoSuchColumn(string name) =>
        TableMessages.NoSuchColumn(File, name, Spelling.Nearest(name, Table.ColumnNames), Table.ColumnNames);

    public TableValue Keep(Func<int, bool> positionIsKept) =>
        new(Table, File, [.. Rows.Where((_, position) => positionIsKept(position))]);

    /// <summary>Some columns side by side, one matrix row for each table row.</summary>
    public ArrayValue Matrix(Machine machine, int firstIndex, int[] columns)
    {
        ArrayValue[] lines = [.. Rows.Select(row => Line(machine, row, firstIndex, columns))];
        var matrix = ArrayValue.OfRows(NumberType.Plain, 2, 1, lines);
        matrix.Table = this;
        return matrix;
    }

    public Scalar Cell(Machine machine, int row, int column) =>
        machine.Missing.ToScalar(Table.Number(row, column), Table.ColumnNames[column]);

    /// <summary>
    /// Numbers the distinct texts of a column from 1, in the order in which they first appear in the file.
    /// </summary>
    public ArrayValue Levels(Machine machine, int column)
    {
        Dictionary<string, int> levels = [];
        var numbers = new Scalar[Table.RowCount];
        for (int row = 0; row < numbers.Length; row++)
        {
            string text = Table.Text(row, column);
            numbers[row] = text is "" or "NA" ? Cell(machine, row, column)
                : levels.TryGetValue(text, out int level) ? level
                : levels[text] = levels.Count + 1;
        }

        var vector = ArrayValue.Vector(NumberType.Integer, 1, [.. Rows.Select(row => numbers[row])]);
        vector.Table = this;
        return vector;
    }

    private ArrayValue Line(Machine machine, int row, int firstIndex, IEnumerable<int> columns) =>
        ArrayValue.Vector(NumberType.Plain, firstIndex, [.. columns.Select(column => Cell(machine, row, column))]);

    private ArrayValue Numbers(Machine machine, int column)
    {
        var vector = ArrayValue.Vector(NumberType.Plain, 1, [.. Rows.Select(row => Cell(machine, row, column))]);
        vector.Table = this;
        return vector;
    }
}
