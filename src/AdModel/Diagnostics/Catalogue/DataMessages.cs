using static System.FormattableString;
using static AdModel.Diagnostics.Diagnostic;

namespace AdModel.Diagnostics;

/// <summary>Mistakes in .dat, .pin and CSV files.</summary>
internal static class DataMessages
{
    private const int LongestQuote = 40;
    private const string LenientHint = "--lenient reads the file as ADMB does.";

    /// <summary>Text from a file, made short and safe to print within a message.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(LongestQuote).Select(character => char.IsControl(character) ? '?' : character))}"
        + (text.Length > LongestQuote ? "...'" : "'");

    public static Diagnostic Unreadable(string path, string reason) => Error(
        "unreadable-file", default, $"cannot read '{path}': {reason}",
        "Check the name and the permissions, and close any program that has the file locked.");

    public static Diagnostic Word(SourceSpan span, string target) => Warning(
        "word-in-data", span, $"{Quote(span.Text)} is not a number, so this value of '{target}' is missing",
        "If it is a comment, put a # before it. " + LenientHint);

    public static Diagnostic TooLarge(SourceSpan span, string target) => Warning(
        "oversized-number", span, $"{Quote(span.Text)} is too large for '{target}', so the value is missing",
        "Check for a missing space between two values. An integer holds up to 2147483647.");

    public static Diagnostic PastEnd(SourceSpan last, string target) => Warning(
        "end-of-data", last, $"the file ends before '{target}' is filled, so its remaining values are missing",
        "Run 'admodel check' to see where each variable's values came from. " + LenientHint);

    public static Diagnostic CutShort(SourceSpan span, string target, double value, bool asInteger) => Warning(
        "value-cut-short", span, Invariant($"{Quote(span.Text)} is read as {value} for '{target}', as ADMB reads it"),
        asInteger
            ? "The variable holds integers. Write the value in plain digits, or check that the file is read in step."
            : "Only white space separates values, the decimal mark is a point, and a # needs a space before it.");

    public static Diagnostic Unread(SourceSpan first, int count) => Warning(
        "unread-data", first,
        count == 1 ? "this last value was never read" : $"{count} values from line {first.Line} on were never read",
        "If they are not just notes, a dimension is too small or a variable is left out: see 'admodel check'.");

    public static Diagnostic NotText(string path) => Error(
        "table-not-text", default, $"'{path}' is neither a text file nor an .xlsx workbook",
        "Save the sheet as CSV or .xlsx.");

    public static Diagnostic WhichSheet(string path, string? asked, IEnumerable<string> sheets) => Error(
        "which-sheet", default,
        asked is null ? $"'{path}' has several sheets" : $"'{path}' has no sheet {Quote(asked)}",
        $"Name one of {Phrases.List(sheets.Select(Quote))}, as in init_table t(\"book.xlsx\", \"Sheet1\").");

    public static Diagnostic RowEndsInMidLine(SourceSpan end, string target, int row, int length) => Warning(
        "row-ends-in-mid-line", end,
        $"row {row} of '{target}' ends here, in mid-line, where its other rows end with their lines",
        $"Each row needs {length} values. Look for one too many on this line, or one too few on the line before.");

    public static Diagnostic NeverUsed(SourceSpan first, IEnumerable<string> names) => Warning(
        "unused-data", first, $"the model never uses {Phrases.List(names)}",
        "Check that the right variable is used where this one was meant to be.");

    public static Diagnostic AllMissing(SourceSpan span, string label) => Warning(
        "all-missing", span, $"every value of '{label}' is missing, so it adds nothing to the objective",
        "Check that the column is filled, and that its keys cover these indices.");

    public static Diagnostic EmptyTable(string path) => Error(
        "empty-table", default, $"'{path}' holds no table", "Write a row of column names, then the rows of data.");

    public static Diagnostic UnclosedQuote(SourceSpan span) => Error(
        "unclosed-quote", span, "this quoted cell does not end with a quote",
        "Close the quote just before the next separator. Inside a quoted cell, write a quote twice.");

    public static Diagnostic RowWidth(SourceSpan span, int cells, int columns, char separator) => Error(
        "row-width", span, $"this row has {cells} {(cells == 1 ? "cell" : "cells")}, but the header has {columns}",
        cells > columns && separator == ','
            ? "Write numbers with a decimal point and no thousands mark, and quote text that holds a comma."
            : "Give every row one cell for each column, with NA for a missing value, and remove any notes.");

    public static Diagnostic ShortRow(SourceSpan span, int cells, int wanted) => Error(
        "row-width", span, $"this row ends after column {cells}, so it has no column {wanted}",
        "Give every row one value for each column.");

    public static Diagnostic GapInRow(SourceSpan span) => Error(
        "empty-cell", span, "a table without a header cannot have an empty cell",
        "Fill the cell. ADMB would move the rest of the row one column to the left.");

    public static Diagnostic BlankLine(SourceSpan span) => Error(
        "ambiguous-blank-line", span, "in a table of one column, a blank line may be a missing value or just a gap",
        "Write NA on the line, or remove it.");

    public static Diagnostic DuplicateColumn(SourceSpan span) => Error(
        "duplicate-column", span, $"two columns are named {Quote(span.Text)}", "Rename or remove one of them.");

    public static Diagnostic AmbiguousNumber(SourceSpan span, string place) => Error(
        "ambiguous-number", span, $"{Quote(span.Text)} in {place} may hold a decimal mark or a thousands mark",
        "Save the file with commas between cells, decimal points and no thousands marks.");

    public static Diagnostic NotANumber(SourceSpan span, string place) => Error(
        "not-a-number", span, $"{Quote(span.Text)} in {place} is not a number",
        "Write a plain number, with no unit or thousands mark. For a missing value, write NA or nothing.");
}
