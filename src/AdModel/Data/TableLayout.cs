using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>How a file holds its table: the separator, the header (null if there is none) and the data rows.</summary>
internal sealed record TableLayout(char Separator, Cell[]? Header, List<Cell[]> Rows)
{
    private const int SampleRows = 200;

    public static TableLayout Find(SourceText source)
    {
        if (source.Text.Contains('\0'))
        {
            throw new ModelException(DataMessages.NotText(source.Path));
        }

        (int start, char? declared) = SkipPreamble(source.Text);
        if (declared is null && PlainTable.TryRead(source, start) is { } plain)
        {
            return new TableLayout(' ', null, plain);
        }

        char separator = declared ?? GuessSeparator(source, start);
        var splitter = new RowSplitter(source, start, separator);
        List<Cell[]> rows = [.. splitter.Rows().Where(row => !IsFiller(source, row))];
        if (splitter.Fault is not null || rows.Count == 0)
        {
            throw new ModelException(splitter.Fault ?? DataMessages.EmptyTable(source.Path));
        }

        return Array.TrueForAll(rows[0], cell => cell.IsBareNumber(source))
            ? new TableLayout(separator, null, rows)
            : WithHeader(source, separator, rows);
    }

    /// <summary>Passes over leading blank lines, comment lines and the "sep=" line that Excel understands.</summary>
    private static (int Start, char? Separator) SkipPreamble(string text)
    {
        char? separator = null;
        foreach (Range range in text.AsSpan().Split('\n'))
        {
            ReadOnlySpan<char> line = text.AsSpan(range).Trim(" \"");
            if (line.Length > 4 && line.StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            {
                separator = line[4];
            }
            else if (text.AsSpan(range).Trim() is not ([] or ['#', ..]))
            {
                return (range.Start.Value, separator);
            }
        }

        return (text.Length, separator);
    }

    /// <summary>The separator that gives most rows one width. Commas lose ties: they may be decimal marks.</summary>
    private static char GuessSeparator(SourceText source, int start)
    {
        (char best, int bestAgreement) = (',', 0);
        foreach (char separator in "\t;|, ")
        {
            List<Cell[]> sample = [.. new RowSplitter(source, start, separator).Rows().Take(SampleRows)];
            int width = UsualWidth(sample);
            int agreement = width > 1 ? sample.Count(row => row.Length == width || row.Length == width - 1) : 0;
            bool plausible = separator != ' '
                || (bestAgreement == 0 && sample.Exists(row => row.Any(cell => cell.IsBareNumber(source)))
                    && sample[0].Length > 1);
            if (plausible && agreement > bestAgreement)
            {
                (best, bestAgreement) = (separator, agreement);
            }
        }

        return best;
    }

    /// <summary>The commonest number of cells in a row; of two as common, the larger.</summary>
    private static int UsualWidth(List<Cell[]> rows) => rows.Count == 0
        ? 0
        : rows.CountBy(row => row.Length).MaxBy(width => ((long)width.Value << 32) + width.Key).Key;

    private static bool IsFiller(SourceText source, Cell[] row) => row.Length > 1
        ? FilledWidth(row) == 0
        : row[0] is { Quoted: false } only && only.In(source) is ['#', ' ', ..];

    private static int FilledWidth(Cell[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    private static TableLayout WithHeader(SourceText source, char separator, List<Cell[]> rows)
    {
        int headerRow = FindHeader(source, rows);
        Cell[] header = rows[headerRow];
        rows.RemoveRange(0, headerRow + 1);
        int width = header.Length;
        if (rows.Count > 0 && rows.TrueForAll(row => row.Length == width + 1))
        {
            if (HasRowNames(source, rows))
            {
                header = [new Cell(header[0].Start, 0, Quoted: false), .. header];
            }
            else if (rows.TrueForAll(row => row[^1].Length == 0))
            {
                rows = rows.ConvertAll(row => row[..^1]);
            }
        }
        else if (rows.Count > 0 && rows.TrueForAll(row => row.Length == FilledWidth(header)))
        {
            header = header[..FilledWidth(header)];
        }

        if (rows.Find(row => row.Length != header.Length) is { } odd)
        {
            SourceSpan span = odd[Math.Min(header.Length, odd.Length - 1)].Span(source);
            throw new ModelException(DataMessages.RowWidth(span, odd.Length, header.Length, separator));
        }

        return new TableLayout(separator, header, rows);
    }

    /// <summary>The first row that fills the table's width. Shorter ones above it are titles.</summary>
    private static int FindHeader(SourceText source, List<Cell[]> rows)
    {
        int usual = UsualWidth(rows);
        int width = rows.Where(row => row.Length == usual).Max(FilledWidth);
        int full = rows.FindIndex(row => FilledWidth(row) >= width);
        while (full > 0 && IsData(source, rows, full, width))
        {
            full--;
        }

        return full;
    }

    /// <summary>Whether a row holds numbers just where the next does. A header such as "year,1,2" does not.</summary>
    private static bool IsData(SourceText source, List<Cell[]> rows, int index, int width)
    {
        Cell[] row = rows[index], next = rows[Math.Min(index + 1, rows.Count - 1)];
        bool IsNumber(Cell cell) => CellNumbers.LooksNumeric(cell.In(source));
        return IsNumber(row[0]) || (row.Any(IsNumber) && row[0].Length > 0 && !IsNumber(next[0]))
            || (row[0].Quoted && FilledWidth(rows[index - 1]) == width - 1 && width > 2);
    }

    /// <summary>
    /// R's write.table starts each row with a distinct quoted name, and gives that column no header. Without the
    /// quotes, the extra cell could as well come from a decimal comma.
    /// </summary>
    private static bool HasRowNames(SourceText source, List<Cell[]> rows)
    {
        HashSet<string> names = [];
        return rows.TrueForAll(row => row[0].Quoted && names.Add(row[0].In(source).ToString()))
            && rows.Exists(row => row[^1].Length > 0);
    }
}
