using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>
/// A sheet of an .xlsx file (ECMA-376) as CSV text, one line to a row, so that it is then read as any table is. The
/// usual library gives an error cell as an empty one, which would make a broken formula a missing value in silence.
/// </summary>
internal sealed class Workbook
{
    /// <summary>A sheet is packed so well that a small file could otherwise fill the memory.</summary>
    private const int MostCharacters = 100_000_000;

    private readonly ZipArchive _zip;
    private readonly string[] _texts;
    private readonly bool[] _isDateStyle;

    private Workbook(ZipArchive zip)
    {
        _zip = zip;
        _texts = [.. Find(Part("sharedStrings.xml"), "si").Select(TextOf)];
        XElement styles = Part("styles.xml");
        Dictionary<string, string> formats = Find(styles, "numFmt").DistinctBy(format => Get(format, "numFmtId"))
            .ToDictionary(format => Get(format, "numFmtId"), format => Get(format, "formatCode"));
        _isDateStyle = [.. Find(styles, "cellXfs").Elements().Select(style => IsDate(Get(style, "numFmtId"), formats))];
    }

    public static bool Is(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <param name="sheet">Null if there should be only one that is not empty.</param>
    public static SourceText Read(string path, byte[] bytes, string? sheet)
    {
        (string Name, string Text)[] sheets;
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            sheets = [.. new Workbook(zip).Sheets().Where(found => found.Text.AsSpan().ContainsAnyExcept(',', '\n'))];
        }
        catch (Exception failure) when (failure is InvalidDataException or XmlException or FormatException
            or InvalidOperationException or IndexOutOfRangeException or OverflowException)
        {
            throw new ModelException(
                DataMessages.Unreadable(path, "it is damaged, too large, or not an .xlsx workbook"));
        }

        return Array.FindAll(sheets, found =>
            sheet is null || found.Name.Equals(sheet, StringComparison.OrdinalIgnoreCase)) is [var only]
            ? new SourceText(path, only.Text)
            : throw new ModelException(sheets.Length == 0
                ? DataMessages.EmptyTable(path)
                : DataMessages.WhichSheet(path, sheet, sheets.Select(found => found.Name)));
    }

    private static IEnumerable<XElement> Find(XElement parent, string name) =>
        parent.Descendants().Where(element => element.Name.LocalName == name);

    private static string Get(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value ?? "";

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static string TextOf(XElement holder) =>
        string.Concat(Find(holder, "t").Where(run => run.Parent!.Name.LocalName != "rPh").Select(run => run.Value));

    /// <summary>A format's own text stands in quotes or brackets, or after a backslash.</summary>
    private static bool IsDate(string format, Dictionary<string, string> formats) =>
        formats.TryGetValue(format, out string? code)
            ? code.Split('"', '[', ']').Where((_, part) => part % 2 == 0)
                .SelectMany(part => part.Where((_, at) => at == 0 || part[at - 1] != '\\')).Any("ydhYDH".Contains)
            : format.Length > 0 && Whole(format) is (>= 14 and <= 22) or (>= 45 and <= 47);

    private XElement Part(string name)
    {
        if (_zip.GetEntry(name is ['/', .. var rooted] ? rooted : "xl/" + name) is not { } entry)
        {
            return new XElement("absent");
        }

        using var reader =
            XmlReader.Create(entry.Open(), new XmlReaderSettings { MaxCharactersInDocument = MostCharacters });
        return XElement.Load(reader);
    }

    private IEnumerable<(string Name, string Text)> Sheets() =>
        from sheet in Find(Part("workbook.xml"), "sheet")
        let link = Part("_rels/workbook.xml.rels").Elements().First(other => Get(other, "Id") == Get(sheet, "id"))
        select (Get(sheet, "name"), AsCsv(Part(Get(link, "Target"))));

    private string AsCsv(XElement sheet)
    {
        List<List<string>> rows = [];
        foreach (XElement row in Find(sheet, "row"))
        {
            int number = Get(row, "r") is [_, ..] given ? Math.Min(Whole(given), 1 << 21) : 0;
            rows.AddRange(Enumerable.Range(0, Math.Max(1, number - rows.Count)).Select(_ => new List<string>()));
            foreach (XElement cell in row.Elements().Where(cell => cell.HasElements))
            {
                int column = Get(cell, "r").TakeWhile(char.IsAsciiLetterUpper).Take(3)
                    .Aggregate(0, (sum, letter) => (26 * sum) + letter - 'A' + 1);
                rows[^1].AddRange([.. Enumerable.Repeat("", Math.Max(0, column - 1 - rows[^1].Count)), Cell(cell)]);
            }
        }

        int width = rows.Select(cells => cells.Count).Append(1).Max();
        return (long)width * rows.Count > MostCharacters ? throw new OverflowException() : rows.Aggregate(
            new StringBuilder(), (text, cells) =>
                text.AppendJoin(',', cells).Append(',', width - Math.Max(1, cells.Count)).Append('\n')).ToString();
    }

    /// <summary>
    /// A date, an error or a formula that was never worked out stays text, which no number can be read from.
    /// </summary>
    private string Cell(XElement cell) => (Get(cell, "t"), Find(cell, "v").FirstOrDefault()?.Value) switch
    {
        ("s", { } index) => Quote(_texts[Whole(index)]),
        ("inlineStr", _) => Quote(TextOf(cell)),
        (not "str", null or "") when Find(cell, "f").Any() => "#UNCALCULATED!",
        ("b", var flag) => flag == "1" ? "TRUE" : "FALSE",
        ("" or "n", { } days) when Get(cell, "s") is [_, ..] style && _isDateStyle.ElementAtOrDefault(Whole(style)) =>
            "date " + days,
        ("" or "n", var number) => number ?? "",
        (_, var text) => Quote(text ?? ""),
    };

    private static string Quote(string text) =>
        '"' + TextDecoder.Tidy(text).Replace('\n', ' ').Replace("\"", "\"\"", StringComparison.Ordinal) + '"';
}
