using AdModel.Results;

namespace AdModel.Cli.Display;

/// <summary>A command's tables as the terminal shows them, with long arrays folded.</summary>
internal static class CommandSummary
{
    private const int LongestUnfolded = 8;
    private const int ShownAtEachEnd = 2;

    public static string Render(CommandResult result, string folder) => string.Join('\n', (string[])
        [result.Verdict + "\n", .. result.Shown.Where(table => table.Rows.Count > 0).Select(Render),
            $"Results are in {folder}.\n"]);

    private static string Render(ResultTable table)
    {
        int labels = table.Columns is ["name", "index", ..] ? 2 : 1;
        var text = new TextTable(
            "<" + new string('>', table.Columns.Length - labels), [table.Columns[0], .. table.Columns[labels..]]);
        foreach (object?[][] rows in table.Rows.Index()
            .GroupBy(row => labels == 2 ? row.Item[0] : row.Index, row => row.Item).Select(same => same.ToArray()))
        {
            bool isFolded = rows.Length > LongestUnfolded;
            foreach ((int at, object?[] row) in rows.Index())
            {
                if (!isFolded || at < ShownAtEachEnd || at >= rows.Length - ShownAtEachEnd)
                {
                    string index =
                        labels == 2 && row[1] is int[] { Length: > 0 } place ? $"[{string.Join(',', place)}]" : "";
                    text.Add(
                        [Show(row[0], table.Columns[0]) + index, .. row[labels..].Zip(table.Columns[labels..], Show)]);
                }
                else if (at == ShownAtEachEnd)
                {
                    text.Add($"  ... {rows.Length - (2 * ShownAtEachEnd)} more");
                }
            }
        }

        return text.ToString();
    }

    private static string Show(object? cell, string column) => cell switch
    {
        string text => text,
        bool flag => flag ? "yes" : "no",
        int whole => Numbers.Objective(whole),
        double number when double.IsFinite(number) => column switch
        {
            "objective" or "aic" or "aicc" or "bic" => Numbers.Objective(Math.Round(number, 3)),
            "above_best" => Numbers.Estimate(Math.Round(number, 3)),
            "ess_bulk" => Numbers.Objective(Math.Round(number)),
            "estimate" or "truth" or "lower" or "upper" => Numbers.Estimate(number),
            _ => Numbers.Error(number),
        },
        _ => "-",
    };
}
