namespace AdModel.Results;

/// <summary>Cells of the CSV tables that commands write.</summary>
internal static class Csv
{
    /// <summary>Quoted text. An apostrophe goes before text that a spreadsheet would run as a formula.</summary>
    public static TextOutput TextCell(this TextOutput output, string text)
    {
        return output.Write(IsFormula(text) ? "\"'"u8 : "\""u8)
            .Write(text.Replace("\"", "\"\"", StringComparison.Ordinal)).Write("\""u8);
    }

    /// <summary>The text of a cell without the apostrophe that <see cref="TextCell"/> put before it.</summary>
    public static string Unguard(string cell) => cell is ['\'', .. var text] && IsFormula(text) ? text : cell;

    /// <summary>A number with round-trip precision, or NA if it does not exist.</summary>
    public static TextOutput NumberCell(this TextOutput output, double? value) =>
        value is double number && double.IsFinite(number) ? output.Write(number) : output.Write("NA"u8);

    public static TextOutput NumberCells(this TextOutput output, ReadOnlySpan<double> values)
    {
        for (int column = 0; column < values.Length; column++)
        {
            (column > 0 ? output.Comma() : output).NumberCell(values[column]);
        }

        return output;
    }

    /// <summary>A truth value as R and spreadsheets read it.</summary>
    public static TextOutput FlagCell(this TextOutput output, bool value) => output.Write(value ? "TRUE"u8 : "FALSE"u8);

    public static TextOutput Comma(this TextOutput output) => output.Write(","u8);

    public static TextOutput EndLine(this TextOutput output) => output.Write("\n"u8);

    private static bool IsFormula(string text) =>
        text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
}
