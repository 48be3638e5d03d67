using System.IO.Compression;
using AdModel.Diagnostics;

namespace AdModel.Tests.Data;

/// <summary>Workbooks laid out as ECMA-376 describes them.</summary>
public sealed class WorkbookTests : IDisposable
{
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string Header =
        """<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="inlineStr"><is><t>x</t></is></c></row>""";

    private const string Sound = """<row r="2"><c r="A2"><v>1</v></c><c r="B2"><v>1</v></c></row>""";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void NumbersFormulasAndGapsAreRead() => Assert.Equal(
        (2001 * 1.234) + (2003 * 25),
        Objective(", \"Fish\"", """
            <row r="2"><c r="A2"><v>2001</v></c><c r="B2"><v>1.234</v></c></row>
            <row r="3"><c r="A3"><v>2002</v></c></row>
            <row r="5"><c r="A5"><f>A3+1</f><v>2003</v></c><c r="B5"><v>2.5E1</v></c></row>
            """));

    [Theory]
    [InlineData("", "<v>1</v>", "n", "which-sheet")]
    [InlineData(", \"Fist\"", "<v>1</v>", "n", "which-sheet")]
    [InlineData(", \"Fish\"", "<v>#DIV/0!</v>", "e", "not-a-number")]
    [InlineData(", \"Fish\"", "<f>1+1</f>", "n", "not-a-number")]
    [InlineData(", \"Fish\"", "<v>99</v>", "s", "unreadable-file")]
    public void WhatIsUnclearIsRefused(string sheet, string contents, string type, string code) => Assert.Equal(
        code,
        Assert.Throws<ModelException>(() =>
            Objective(sheet, Sound + $"""<row r="3"><c r="A3"><v>1</v></c><c r="B3" t="{type}">{contents}</c></row>"""))
            .Diagnostics[0].Code);

    private double Objective(string sheet, string rows)
    {
        using (ZipArchive book = ZipFile.Open(_folder["t.xlsx"], ZipArchiveMode.Create))
        {
            Add(book, "xl/workbook.xml", $"""
                <workbook {Main} xmlns:r="{Relations}"><sheets>
                <sheet name="Notes" sheetId="1" r:id="a"/><sheet name="Fish" sheetId="2" r:id="b"/></sheets></workbook>
                """);
            Add(book, "xl/_rels/workbook.xml.rels", $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                <Relationship Id="a" Type="{Relations}/worksheet" Target="worksheets/one.xml"/>
                <Relationship Id="b" Type="{Relations}/worksheet" Target="/xl/worksheets/two.xml"/>
                <Relationship Id="c" Type="{Relations}/sharedStrings" Target="sharedStrings.xml"/></Relationships>
                """);
            Add(book, "xl/sharedStrings.xml", $"<sst {Main}><si><r><t>ye</t></r><r><t>ar</t></r></si></sst>");
            Add(book, "xl/worksheets/one.xml", $"<worksheet {Main}><sheetData>{Header}</sheetData></worksheet>");
            Add(book, "xl/worksheets/two.xml", $"<worksheet {Main}><sheetData>{Header}{rows}</sheetData></worksheet>");
        }

        SmallModel model = SmallModel.Of(
            "for (int i = 1; i <= t.rows(); i++) if (!is_missing(t.x(i))) f += t.year(i) * t.x(i);",
            data: $"init_table t(\"t.xlsx\"{sheet})");
        return Model.Load(model.SaveIn(_folder)).Evaluate(new FitOptions()).Objective;
    }

    private static void Add(ZipArchive book, string name, string contents)
    {
        using var writer = new StreamWriter(book.CreateEntry(name).Open());
        writer.Write(contents);
    }
}
