using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>ADMB's own init_table: no header, numbers split by commas or white space, and # comments.</summary>
internal static class PlainTable
{
    /// <summary>The rows, which may differ in length; null if the first line is not all numbers.</summary>
    public static List<Cell[]>? TryRead(SourceText source, int start)
    {
        List<Cell[]> rows = [];
        Diagnostic? gap = null;
        foreach (Range range in source.Text.AsSpan(start).Split('\n'))
        {
            int offset = start + range.Start.Value;
            ReadOnlySpan<char> line = source.Text.AsSpan(start)[range];
            line = line.Contains('#') ? line[..line.IndexOf('#')] : line;
            Cell[] row = Split(source, line, offset, ref gap);
            if (rows.Count == 0 && (row.Length == 0 || line.TrimStart(' ')[0] == ',' || HasDecimalCommas(line)
                || !Array.TrueForAll(row, cell => NumberText.TryParse(cell.In(source), out _))))
            {
                return null;
            }

            if (row.Length > 0)
            {
                rows.Add(row);
            }
        }

        return gap is null ? rows : throw new ModelException(gap);
    }

    private static bool HasDecimalCommas(ReadOnlySpan<char> line) =>
        line.Trim().Contains('\t') && line.Contains(',') && !line.Contains(",\t", StringComparison.Ordinal);

    private static Cell[] Split(SourceText source, ReadOnlySpan<char> line, int offset, ref Diagnostic? gap)
    {
        List<Cell> cells = [];
        int previousEnd = 0;
        foreach (Range range in line.SplitAny(", \t"))
        {
            (int first, int length) = range.GetOffsetAndLength(line.Length);
            if (length == 0)
            {
                continue;
            }

            // ADMB closes up an empty cell, which moves the rest of the row into the wrong columns.
            if (line[previousEnd..first].Count(',') > (cells.Count == 0 ? 0 : 1))
            {
                gap ??= DataMessages.GapInRow(new SourceSpan(source, offset + previousEnd, first - previousEnd));
            }

            cells.Add(new Cell(offset + first, length, Quoted: false));
            previousEnd = first + length;
        }

        return [.. cells];
    }
}
