using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Workflows;

/// <summary>One row of a table of scenarios.</summary>
/// <param name="NestedIn">The scenario of which this one is a special case.</param>
/// <param name="Observations">The sample size for AICc and BIC, where the row gives it.</param>
internal sealed record Scenario(string Name, SourceSpan Span, string? NestedIn, double? Observations)
{
    public Dictionary<string, string> Set { get; } = [];

    public Dictionary<string, double?> Fix { get; } = [];

    public Dictionary<string, double> Weights { get; } = [];

    public static Scenario[] Read(SourceText source)
    {
        var table = Table.Read(source);
        Scenario[] all = table is { HasHeader: true, RowCount: > 0 }
            ? [.. Enumerable.Range(0, table.RowCount).Select(row => Read(table, row))]
            : throw Mistake(
                new SourceSpan(source, 0, 0), "the file needs a row of column names, and a row for each scenario");
        foreach (Scenario scenario in all)
        {
            if (all.First(other => other.Name == scenario.Name).Span != scenario.Span)
            {
                throw Mistake(scenario.Span, $"two scenarios are named {DataMessages.Quote(scenario.Name)}");
            }

            if (scenario.NestedIn is { } outer && (outer == scenario.Name || !all.Any(other => other.Name == outer)))
            {
                throw Mistake(scenario.Span, $"no other scenario is named {DataMessages.Quote(outer)}");
            }
        }

        return all;
    }

    /// <summary>The command's options, with the row's in place of those that it gives too.</summary>
    public FitOptions Apply(FitOptions options) =>
        options with
        {
            Set = Merge(options.Set, Set),
            Fix = Merge(options.Fix, Fix),
            Weights = Merge(options.Weights, Weights)
        };

    private static Dictionary<string, T> Merge<T>(IReadOnlyDictionary<string, T> general, Dictionary<string, T> own) =>
        own.UnionBy(general, pair => pair.Key).ToDictionary();

    private static ModelException Mistake(SourceSpan span, string problem) =>
        new(ReplicateMessages.BadScenario(span, problem));

    private static Scenario Read(Table table, int row)
    {
        (int name, int nested, int size) =
            (table.FindColumn("scenario"), table.FindColumn("nested_in"), table.FindColumn("observations"));
        var scenario = new Scenario(
            Text(name) ?? Phrases.Show(row + 1), table.Span(row, 0), Text(nested),
            Text(size) is null ? null : table.Number(row, size).Value);
        foreach (int column in Enumerable.Range(0, table.ColumnNames.Count).Except([name, nested, size]))
        {
            if (Text(column) is { } text && table.ColumnNames[column].Length > 0)
            {
                scenario.Add(table, row, column, text);
            }
        }

        return scenario;

        string? Text(int column) =>
            column < 0 || CellNumbers.IsMissing(table.Text(row, column)) ? null : table.Text(row, column);
    }

    private void Add(Table table, int row, int column, string text)
    {
        switch (table.ColumnNames[column].Split([' ', ':'], 2, StringSplitOptions.TrimEntries))
        {
            case [var verb, var parameter] when verb.Equals("fix", StringComparison.OrdinalIgnoreCase):
                Fix[parameter] = text == "start" ? null : table.Number(row, column).Value;
                break;
            case [var verb, var label] when verb.Equals("weight", StringComparison.OrdinalIgnoreCase):
                Weights[label] = table.Number(row, column).Value is >= 0 and var weight
                    ? weight
                    : throw Mistake(table.Span(row, column), "a weight cannot be negative");
                break;
            default:
                Set[table.ColumnNames[column]] = CellNumbers.LooksNumeric(text)
                    ? table.Number(row, column).Value.ToString(System.Globalization.CultureInfo.InvariantCulture)
                    : text;
                break;
        }
    }
}
