using static AdModel.Diagnostics.Diagnostic;
using static AdModel.Diagnostics.Phrases;

namespace AdModel.Diagnostics;

/// <summary>Mistakes in how a model uses a table.</summary>
internal static class TableMessages
{
    public static Diagnostic NoSuchColumn(string file, string name, string? nearest, IEnumerable<string> columns) =>
        Error(
            "no-such-column",
            default,
            $"{file} has no column '{name}'",
            Suggest(nearest, $"its columns are {List(columns)}"));

    public static Diagnostic NoRowMatches(string file, string column, string wanted, IEnumerable<string> present) =>
        Error(
            "no-such-row",
            default,
            $"no row of {file} has '{wanted}' in column '{column}'",
            $"the column holds {List(present)}");

    public static Diagnostic NoRunOfColumns(string file, string prefix, IEnumerable<string> columns) => Error(
        "no-such-column",
        default,
        $"{file} has no unbroken run of columns named '{prefix}' and a number",
        $"its columns are {List(columns)}");

    public static Diagnostic NotFromATable() => Error(
        "wrong-kind",
        default,
        "'by' needs values taken straight from a table",
        "write table.column.by(\"key\"), and do the arithmetic afterwards");

    public static Diagnostic BadKey(SourceSpan cell, string column) =>
        Error(
            "bad-key",
            cell,
            $"the key '{column}' must be a whole number in every row",
            "correct the cell, or use another column as the key");

    public static Diagnostic StrayKey(SourceSpan cell, string column, (int First, int Last) range) => Error(
        "bad-key", cell,
        $"the key '{column}' runs from {Show(range.First)} to {Show(range.Last)}, far more values than there are rows",
        "correct the cell; if the keys are codes, index by their levels()");

    public static Diagnostic RepeatedKey(SourceSpan cell, string key, int earlierLine) => Error(
        "repeated-key",
        cell,
        $"{key} is also on line {Show(earlierLine)}",
        "choose rows with 'where', or give 'by' another key");
}
