using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>Finds the row at which a matrix that is laid out a row to a line was read out of step.</summary>
internal static class RowAlignment
{
    /// <summary>
    /// The first row that ends in mid-line, if the others show that rows are meant to end with their lines.
    /// </summary>
    /// <param name="whole">From the first value to the last.</param>
    /// <param name="rows">The length of each row, and its last value.</param>
    public static int? FindSlip(SourceSpan whole, IReadOnlyList<(int Length, SourceSpan End)> rows)
    {
        int slip = rows.TakeWhile(row => EndsLine(row.End)).Count();
        if (slip == rows.Count || rows.Count < 2 || rows.All(row => row.Length < 2))
        {
            return null;
        }

        int[] lines = [.. whole.Text.Split('\n').Select(line => line.Split('#')[0]
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length).Where(count => count > 0)];
        return slip >= 2 || 2 * lines.Count(count => count == rows[slip].Length) >= lines.Length ? slip : null;
    }

    private static bool EndsLine(SourceSpan value) =>
        value.Source is null
            || value.Source.Text.AsSpan(value.Start + value.Length).TrimStart(" \t") is [] or ['\n' or '#', ..];
}
