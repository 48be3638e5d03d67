using System.Globalization;
using System.Text.Json;
using AdModel.Diagnostics;

namespace AdModel.Results.Report;

/// <summary>The JSON and CSV files that commands have left in a folder.</summary>
internal sealed class SavedResults
{
    private readonly string _folder;

    public SavedResults(string folder)
    {
        _folder = folder;
        foreach (string name in ResultFolder.ReservedNames.Where(
            name => SavedRun.TryRead(Path.Combine(folder, name)) is not null))
        {
            JsonElement run = Runs[Path.GetFileNameWithoutExtension(name)] =
                JsonElement.Parse(File.ReadAllBytes(Path.Combine(folder, name)));
            if (run.Number("format") > ResultJson.Format)
            {
                throw new ModelException(CommandMessages.NewerFormat(Path.Combine(folder, name)));
            }
        }

        Plots = Runs.GetValueOrDefault("fit").List("plots").ToLookup(request => request.Text("title"));
    }

    /// <summary>Each command's JSON, by its name.</summary>
    public OrderedDictionary<string, JsonElement> Runs { get; } = [];

    /// <summary>What the model asked to have drawn, by title.</summary>
    public ILookup<string, JsonElement> Plots { get; }

    /// <summary>The lines of one of a command's CSV files, header first; none if it is gone.</summary>
    /// <param name="columns">How many cells of each line are wanted.</param>
    public IEnumerable<string[]> Lines(string command, string name, int columns = int.MaxValue) =>
        Runs.GetValueOrDefault(command).List("files").Select(file => file.Text("name"))
            .FirstOrDefault(own => own == name || own == $"{command}-{name}")
            is { } found && File.Exists(Path.Combine(_folder, found))
            ? File.ReadLines(Path.Combine(_folder, found)).Select(line => Split(line, columns))
            : [];

    /// <summary>A chart with the axis labels and reference lines that the model gave under a name.</summary>
    public Chart Chart(string name, string title, string xLabel = "", string yLabel = "", bool withReferences = true)
    {
        string[] labels = Plots[name]
            .LastOrDefault(request => request.Text("kind") == "axes") is { ValueKind: JsonValueKind.Object } axes
            ? [axes.Text("name"), axes.Text("y_label")]
            : [xLabel, yLabel];
        var chart = new Chart(title, labels[0], labels[1]);
        foreach (JsonElement line in Plots[name]
            .Where(request => withReferences && request.Text("kind") is "horizontal" or "vertical"))
        {
            chart.Reference(line.Numbers("x")[0], line.Text("kind") == "vertical", line.Text("name"));
        }

        return chart;
    }

    private static string[] Split(string line, int most)
    {
        List<string> cells = [];
        for (int start = 0, at = 0, quotes = 0; at <= line.Length && cells.Count < most; at++)
        {
            quotes += at < line.Length && line[at] == '"' ? 1 : 0;
            if (at == line.Length || (line[at] == ',' && quotes % 2 == 0))
            {
                string cell = line[start..at];
                cells.Add(cell is ['"', .. var inner, '"']
                    ? Csv.Unguard(inner.Replace("\"\"", "\"", StringComparison.Ordinal)) : cell);
                start = at + 1;
            }
        }

        return [.. cells];
    }
}

/// <summary>Reads saved values. What is absent is empty, or NaN.</summary>
internal static class SavedValues
{
    public static double Number(this string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
            : double.NaN;

    public static double[] Numbers(this string cell) =>
        cell.Length == 0 ? [] : Array.ConvertAll(cell.Split(','), Number);

    public static JsonElement Member(this JsonElement owner, string name) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out JsonElement member) ? member
            : default;

    public static double Number(this JsonElement owner, string name) => AsNumber(owner.Member(name));

    public static bool Is(this JsonElement owner, string name) => owner.Member(name).ValueKind == JsonValueKind.True;

    public static string Text(this JsonElement owner, string name) =>
        owner.Member(name) is { ValueKind: JsonValueKind.String } text ? text.GetString()! : "";

    public static JsonElement[] List(this JsonElement owner, string name) =>
        owner.Member(name) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    public static double[] Numbers(this JsonElement owner, string name) => Array.ConvertAll(owner.List(name), AsNumber);

    /// <summary>An entry's name with its index, as in <c>ssb[1981]</c>.</summary>
    public static string Label(this JsonElement entry) => Label(entry.Text("name"), entry.Numbers("index"));

    public static string Label(string name, double[] index) =>
        index.Length == 0 ? name : $"{name}[{string.Join(',', index.Select(number => Phrases.Show(number)))}]";

    /// <summary>A table cell for each of some members.</summary>
    public static object?[] Cells(this JsonElement entry, params IEnumerable<string> names) =>
    [
        .. names.Select(name => entry.Member(name).ValueKind switch
        {
            JsonValueKind.String => entry.Text(name),
            JsonValueKind.True or JsonValueKind.False => entry.Is(name),
            _ when name is "objective" or "aic" or "aicc" or "bic" or "rhat" or "above_best"
                && double.IsFinite(entry.Number(name)) =>
                entry.Number(name)
                    .ToString(name is "rhat" or "objective" ? "0.000" : "0.00", CultureInfo.InvariantCulture),
            _ => (object)entry.Number(name),
        }),
    ];

    private static double AsNumber(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number ? value.GetDouble() : double.NaN;
}
