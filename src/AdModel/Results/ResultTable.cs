using System.Globalization;
using System.Text.Json;

namespace AdModel.Results;

/// <summary>
/// Rows that are written as a JSON list or as a CSV file. A cell is null, a truth value, a number, text or an index;
/// in JSON it may also be a list of numbers or another table.
/// </summary>
internal sealed class ResultTable(params string[] columns)
{
    public string[] Columns => columns;

    public List<object?[]> Rows { get; } = [];

    public static void WriteJson(Utf8JsonWriter json, object? cell)
    {
        switch (cell)
        {
            case ResultTable table:
                json.WriteStartArray();
                table.Rows.ForEach(row => table.WriteRow(json, row));
                json.WriteEndArray();
                break;
            case int[] index:
                json.WriteRawValue($"[{Subscripts(index)}]", skipInputValidation: true);
                break;
            case double[] numbers:
                IEnumerable<string> texts = numbers.Select(number =>
                    double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "null");
                json.WriteRawValue($"[{string.Join(',', texts)}]", skipInputValidation: true);
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            default:
                json.WriteFiniteValue(cell is int whole ? whole : (double?)cell);
                break;
        }
    }

    public void Add(params object?[] cells) => Rows.Add(cells);

    /// <summary>A table of some of the columns.</summary>
    public ResultTable Select(params string[] chosen)
    {
        (var table, int[] places) =
            (new ResultTable(chosen), Array.ConvertAll(chosen, name => Array.IndexOf(columns, name)));
        table.Rows.AddRange(Rows.Select(row => Array.ConvertAll(places, place => row[place])));
        return table;
    }

    public OutputFile AsCsv(string name) => OutputFile.Text(name, csv =>
    {
        Rows.Prepend([.. columns]).ToList().ForEach(row => WriteRow(csv, row));
    });

    public static void WriteRow(TextOutput csv, IEnumerable<object?> row)
    {
        foreach ((int column, object? cell) in row.Index())
        {
            csv.Write(column > 0 ? ","u8 : ""u8);
            _ = cell switch
            {
                string text => csv.TextCell(text),
                bool flag => csv.FlagCell(flag),
                int[] index => csv.Write(index.Length > 1 ? $"\"{Subscripts(index)}\"" : Subscripts(index)),
                double[] numbers => csv.NumberCells(numbers),
                _ => csv.NumberCell(cell is int whole ? whole : (double?)cell),
            };
        }

        csv.EndLine();
    }

    private static string Subscripts(int[] index) =>
        string.Join(',', index.Select(number => number.ToString(CultureInfo.InvariantCulture)));

    private void WriteRow(Utf8JsonWriter json, object?[] row)
    {
        json.WriteStartObject();
        foreach ((string column, object? cell) in columns.Zip(row))
        {
            json.WritePropertyName(column);
            WriteJson(json, cell);
        }

        json.WriteEndObject();
    }
}
