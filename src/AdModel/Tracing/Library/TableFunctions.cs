using System.Globalization;
using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing.Library;

/// <summary>Choosing the rows of a table, and turning its columns into vectors and matrices.</summary>
internal static class TableFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        table.Method("where", IsTable, 1, 1, WhereTrue);
        table.Method("where", IsTable, 2, 2, WhereEqual);
        table.Method("columns", IsTable, 1, 1, Columns);
        table.Method("rows rowsize rowmax", IsTable, 0, 0, call => Value.Integer(TableOf(call).Rows.Length));
        table.Method("by", target => target.IsArray, 1, 6, By);
        table.Function("levels", 1, Levels);
    }

    private static bool IsTable(Value target) => target.Object is TableValue;

    private static TableValue TableOf(Call call) => call.Object<TableValue>(0, "a table");

    private static Value WhereTrue(Call call)
    {
        (TableValue table, Machine machine) = (TableOf(call), call.Machine);
        Scalar[] keep = call.Vector(1).Flatten();
        return keep.Length == table.Rows.Length
            ? table.Keep(position => machine.Fix(keep[position], "the choice of rows") != 0)
            : throw call.Wrong(1, "a vector with one element for each row");
    }

    private static Value WhereEqual(Call call)
    {
        (TableValue table, Machine machine) = (TableOf(call), call.Machine);
        int column = table.RequireColumn(call.Text(1));
        string? text = call[2].IsNumber ? null : call.Text(2);
        double number = text is null ? call.Constant(2) : 0;
        TableValue chosen = table.Keep(position => text is null
            ? table.Cell(machine, table.Rows[position], column).Value == number
            : table.Table.Text(table.Rows[position], column) == text);

        // A misspelt level would otherwise drop a whole data set without a word.
        return chosen.Rows.Length > 0 ? chosen : throw new ModelException(TableMessages.NoRowMatches(
            table.File,
            call.Text(1),
            text ?? number.ToString(CultureInfo.InvariantCulture),
            table.Rows.Select(row => table.Table.Text(row, column)).Distinct()));
    }

    /// <summary>
    /// The columns named by a prefix and a number, such as age_1 to age_8, as a matrix indexed by that number.
    /// </summary>
    private static Value Columns(Call call)
    {
        (TableValue table, string prefix) = (TableOf(call), call.Text(1));
        List<(int Key, int Column)> found = [];
        foreach ((int column, string name) in table.Table.ColumnNames.Index())
        {
            if (name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
                && int.TryParse(name.AsSpan(prefix.Length).TrimEnd('+'), CultureInfo.InvariantCulture, out int key))
            {
                found.Add((key, column));
            }
        }

        found.Sort();
        return found.Count > 0 && found.Index().All(entry => entry.Item.Key == found[0].Key + entry.Index)
            ? table.Matrix(call.Machine, found[0].Key, [.. found.Select(entry => entry.Column)])
            : throw new ModelException(TableMessages.NoRunOfColumns(table.File, prefix, table.Table.ColumnNames));
    }

    private static Value By(Call call)
    {
        ArrayValue values = call.Array(0);
        if (values.Table is not { } table || values.Length != table.Rows.Length)
        {
            throw new ModelException(TableMessages.NotFromATable());
        }

        List<string> keys = [];
        for (int position = 1; position < call.Count; position++)
        {
            keys.Add(call.Text(position));
        }

        return KeyedArray.Build(call.Machine, values, table, keys);
    }

    /// <summary>Level numbers from 1: for text in order of first appearance, for numbers in rising order.</summary>
    private static Value Levels(Call call)
    {
        if (call[0].Object is TextColumn text)
        {
            return text.Owner.Levels(call.Machine, text.Column);
        }

        (ArrayValue codes, Machine machine) = (call.Vector(0), call.Machine);
        double[] distinct = [.. codes.Flatten().Where(code => !code.IsMissing)
            .Select(code => machine.Fix(code, "a level")).Distinct().Order()];
        ArrayValue levels = Elementwise.Map(
            codes, NumberType.Integer, code => code.IsMissing ? code : Array.BinarySearch(distinct, code.Value) + 1);
        levels.Table = codes.Table;
        return levels;
    }
}
