using System.Globalization;
using System.Net;
using System.Text;

namespace AdModel.Results.Report;

/// <summary>
/// The body of a page. All text goes through <see cref="Escape"/>, so a user's names and labels stay text.
/// </summary>
internal sealed class Html
{
    private const int MostRows = 600;

    private readonly StringBuilder _body = new();

    public List<string> Sections { get; } = [];

    public static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)));

    /// <summary>A number for reading: a few digits, with an exponent only where it is very large or small.</summary>
    public static string Show(double number, int digits = 4) =>
        !double.IsFinite(number) ? "–"
        : Math.Abs(number) is >= 1e-4 and < 1e10 or 0
            ? decimal.Parse(
                number.ToString(
                    $"G{Math.Max(digits, Math.Abs(number) < 1e5 ? (int)Math.Log10(Math.Abs(number) + 1) + 1 : 0)}",
                        CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture)
                .ToString(Math.Abs(number) >= 1e4 ? "#,0.###" : "0.############", CultureInfo.InvariantCulture)
            : number.ToString("0.###e+0", CultureInfo.InvariantCulture);

    public void Section(string title)
    {
        Sections.Add(title);
        _body.Append(CultureInfo.InvariantCulture, $"<h2 id=\"s{Sections.Count}\">{Escape(title)}</h2>\n");
    }

    public void Text(string tag, string text, string style = "") =>
        _body.Append(CultureInfo.InvariantCulture, $"<{tag} class=\"{style}\">{Escape(text)}</{tag}>\n");

    public void Heading(string text) => Text("h3", text);

    public void Note(string text) => Text("p", text, "note");

    /// <summary>Cells are text, numbers or truth values. A long table is folded away until it is asked for.</summary>
    public void Table(string[] header, IEnumerable<object?[]> rows, string? foldedAs = null)
    {
        object?[][] shown = [.. rows.Take(MostRows + 1)];
        if (shown.Length == 0)
        {
            return;
        }

        _body.Append(foldedAs is null ? "" : $"<details><summary>{Escape(foldedAs)}</summary>")
            .Append("<div class=\"wide\"><table><thead><tr>");
        _body.AppendJoin("", header.Select((name, column) => $"<th{Side(column)}>{Escape(name)}</th>"))
            .Append("</tr></thead><tbody>\n");
        foreach (object?[] row in shown.Take(MostRows))
        {
            _body.Append("<tr>").AppendJoin(
                "", row.Select((cell, column) => $"<td{Side(column)}>{Escape(Cell(cell))}</td>")).Append("</tr>\n");
        }

        _body.Append("</tbody></table></div>")
            .Append(shown.Length > MostRows ? "<p class=\"note\">The CSV file has the rest.</p>" : "");
        _body.Append(foldedAs is null ? "\n" : "</details>\n");

        string Side(int column) => Array.Exists(shown, row =>
            row[column] is string text && text is not ['-' or (>= '0' and <= '9'), ..]) ? " class=\"text\"" : "";
    }

    public void Figures(IEnumerable<Chart> charts, string style = "pair")
    {
        if (charts.Where(chart => !chart.IsEmpty).ToArray() is [_, ..] drawn)
        {
            _body.Append(CultureInfo.InvariantCulture, $"<div class=\"{style}\">\n");
            Array.ForEach(drawn, chart => _body.Append(chart.Render()).Append('\n'));
            _body.Append("</div>\n");
        }
    }

    public override string ToString() => _body.ToString();

    private static string Cell(object? cell) => cell switch
    {
        string text => text,
        bool flag => flag ? "yes" : "no",
        int whole => whole.ToString(CultureInfo.InvariantCulture),
        double number => Show(number),
        _ => "–",
    };
}
