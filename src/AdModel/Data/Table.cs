using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>A CSV file, or ADMB's headerless table of numbers. Rows and columns are numbered from zero.</summary>
internal sealed class Table
{
    private readonly List<Cell[]> _rows;
    private readonly CellNumbers _numbers;
    private readonly string[] _names;

    private Table(SourceText source, TableLayout layout)
    {
        Source = source;
        HasHeader = layout.Header is not null;
        _rows = layout.Rows;
        _numbers = new CellNumbers(source, layout);
        _names = layout.Header is null
            ? [.. Enumerable.Range(1, _rows.Max(row => row.Length)).Select(column => $"V{column}")]
            : Array.ConvertAll(layout.Header, Unquote);
    }

    public SourceText Source { get; }

    /// <summary>False when the first row is all numbers. The columns are then named V1, V2 and so on.</summary>
    public bool HasHeader { get; }

    /// <summary>The headers. A column without one, such as R's row names, has an empty name.</summary>
    public IReadOnlyList<string> ColumnNames => _names;

    public int RowCount => _rows.Count;

    public static Table Read(SourceText source)
    {
        TableLayout layout = TableLayout.Find(source);
        var table = new Table(source, layout);
        if (layout.Header is not null)
        {
            table.RefuseDuplicateNames(layout.Header);
            table.RefuseBlankLinesInOneColumn();
        }

        return table;
    }

    /// <summary>The number of cells in a row. Only in a table without a header can it vary.</summary>
    public int CellCount(int row) => _rows[row].Length;

    /// <summary>The column of that name, or the only one that differs in case or punctuation; else -1.</summary>
    public int FindColumn(string name)
    {
        int exact = Array.IndexOf(_names, name);
        if (exact >= 0)
        {
            return exact;
        }

        string[] loose = Array.ConvertAll(_names, Loosen);
        int first = Array.IndexOf(loose, Loosen(name));
        return first == Array.LastIndexOf(loose, Loosen(name)) ? first : -1;
    }

    /// <summary>Whether the column holds words and no numbers.</summary>
    public bool IsText(int column) =>
        !_rows.Exists(row => column < row.Length && CellNumbers.LooksNumeric(row[column].In(Source)))
        && _rows.Exists(row => column < row.Length && !CellNumbers.IsMissing(row[column].In(Source)));

    public string Text(int row, int column) => Unquote(CellAt(row, column));

    public SourceSpan Span(int row, int column) => CellAt(row, column).Span(Source);

    /// <summary>The cell's number. An empty or NA cell is missing, and any other text is an error.</summary>
    public Datum Number(int row, int column)
    {
        Cell cell = CellAt(row, column);
        ReadOnlySpan<char> text = cell.In(Source);
        if (_numbers.TryRead(text, out double value))
        {
            return new Datum(value, cell.Span(Source), null);
        }

        string columnName = HasHeader ? $"'{_names[column]}'" : $"{column + 1}";
        string place = $"row {row + 1}, column {columnName} of {Path.GetFileName(Source.Path)}";
        return CellNumbers.IsMissing(text)
            ? Datum.Missing(cell.Span(Source), place)
            : throw new ModelException(_numbers.IsAmbiguous(text)
                ? DataMessages.AmbiguousNumber(cell.Span(Source), place)
                : DataMessages.NotANumber(cell.Span(Source), place));
    }

    private static string Loosen(string name) =>
        name.Replace(' ', '_').Replace('.', '_').Replace('-', '_').Replace('\n', '_').ToUpperInvariant();

    private Cell CellAt(int row, int column) => column < _rows[row].Length
        ? _rows[row][column]
        : throw new ModelException(DataMessages.ShortRow(_rows[row][^1].Span(Source), _rows[row].Length, column + 1));

    private string Unquote(Cell cell) => cell.Quoted
        ? cell.In(Source).ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
        : cell.In(Source).ToString();

    private void RefuseDuplicateNames(Cell[] header)
    {
        HashSet<string> seen = [];
        for (int column = 0; column < header.Length; column++)
        {
            if (_names[column].Length > 0 && !seen.Add(_names[column]))
            {
                throw new ModelException(DataMessages.DuplicateColumn(header[column].Span(Source)));
            }
        }
    }

    /// <summary>With one column, a spreadsheet saves an empty cell as a blank line: dropping it shifts rows.</summary>
    private void RefuseBlankLinesInOneColumn()
    {
        for (int row = 1; row < _rows.Count && _names.Length == 1; row++)
        {
            int previousEnd = _rows[row - 1][0].Start + _rows[row - 1][0].Length;
            int blank = Source.Text.AsSpan(previousEnd.._rows[row][0].Start).IndexOf("\n\n", StringComparison.Ordinal);
            if (blank >= 0)
            {
                throw new ModelException(DataMessages.BlankLine(new SourceSpan(Source, previousEnd + blank + 1, 0)));
            }
        }
    }
}
