using System.Globalization;
using AdModel.Data;
using AdModel.Diagnostics;

namespace AdModel.Tests.Data;

public class DataReaderTests
{
    private readonly List<Diagnostic> _warnings = [];

    [Theory]
    [InlineData("# note\n\t-1.5e2", false, -150, false)]
    [InlineData("+.5", false, 0.5, false)]
    [InlineData("1.5D2", false, 150, false)]
    [InlineData("2.5d-01", false, 0.25, false)]
    [InlineData("\u22123", false, -3, false)]
    [InlineData("4,", false, 4, false)]
    [InlineData("4#note\n5", false, 4, false)]
    [InlineData("4#since 1981", false, 4, true)]
    [InlineData("1,2,3", false, 1, true)]
    [InlineData("1,5", false, 1, true)]
    [InlineData("007", true, 7, false)]
    [InlineData("7.0", true, 7, false)]
    [InlineData("0.0", true, 0, false)]
    [InlineData("7.9", true, 7, true)]
    [InlineData("1e2", true, 1, true)]
    public void WarnsOnlyWhenPartOfATokenIsLost(string text, bool asInteger, double expected, bool warns)
    {
        Datum datum = Open(text).ReadNumber("x", asInteger);

        Assert.Equal((expected, null), (datum.Value, datum.Problem));
        Assert.Equal(warns ? ["value-cut-short"] : [], _warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void NumbersAreRoundedAsTheFrameworkRoundsThem()
    {
        var random = new Random(7);
        string[] tokens = [.. Enumerable.Range(0, 20_000).Select(count =>
            (random.NextDouble() * Math.Pow(10, random.Next(-6, 12)))
                .ToString((count % 3 == 0 ? "e" : "f") + random.Next(18), CultureInfo.InvariantCulture))];
        DataReader reader = Open(string.Join(' ', tokens));

        Assert.Equal(
            tokens.Select(token => double.Parse(token, CultureInfo.InvariantCulture)), Read(reader, tokens.Length));
    }

    [Fact]
    public void WordsAndTheEndAreMissingWithOneWarningEach()
    {
        DataReader reader = Open("1\n NA NA 25");

        Assert.Equal(1, reader.ReadNumber("x", false).Value);
        Assert.Equal("the word 'NA' in m.dat", reader.ReadNumber("x", false).Problem);
        Assert.Equal([double.NaN, 25, double.NaN], Read(reader, 3));
        Assert.Equal("a value past the end of m.dat", reader.ReadNumber("x", false).Problem);
        Assert.Equal(
            [("word-in-data", "m.dat:2:2"), ("end-of-data", "m.dat:2:8")],
            _warnings.Select(warning => (warning.Code, warning.Span.ToString())));
    }

    [Theory]
    [InlineData("1e999", false)]
    [InlineData("3000000000", true)]
    public void ANumberTooLargeForItsVariableIsMissing(string text, bool asInteger)
    {
        Assert.NotNull(Open(text).ReadNumber("x", asInteger).Problem);
        Assert.Equal("oversized-number", Assert.Single(_warnings).Code);
    }

    // The expected values are what a template built with ADMB 13.2 read.
    [Theory]
    [InlineData("1.5D2 1,2,3 12", false, new[] { 1.5, 1, 12, 0, 0 })]
    [InlineData("12 NA 3.5 7", false, new[] { 12.0, 0, 3, 0, 5 })]
    [InlineData("2e 34", false, new[] { 0.0, 3, 4, 0, 0 })]
    [InlineData("7.9 1e2 0.0 45", true, new[] { 7.0, 1, 0, 4, 5 })]
    public void LenientReadingIsAdmbs(string text, bool asInteger, double[] expected)
    {
        DataReader reader = Open(text, lenient: true);

        Assert.Equal(expected, Read(reader, expected.Length, asInteger));
        reader.ReportUnread();
        Assert.Empty(_warnings);
    }

    [Fact]
    public void ReadsWordsAndLinesAndReportsTheRest()
    {
        DataReader reader = Open("# files\ncatch#1.dat\n  Gulf stock 2015\n# end\n999 999 # done\n");

        Assert.Equal("catch#1.dat", reader.ReadWord());
        Assert.Equal("Gulf stock 2015", reader.ReadLine());
        reader.ReportUnread();
        Assert.Equal("2 values from line 5 on were never read", Assert.Single(_warnings).Message);
        Assert.Equal([999, 999], Read(reader, 2));
        Assert.True(reader.AtEnd);
        Assert.Null(reader.ReadWord());
    }

    private static double[] Read(DataReader reader, int count, bool asInteger = false) =>
        [.. Enumerable.Range(0, count).Select(_ => reader.ReadNumber("x", asInteger).Value)];

    private DataReader Open(string text, bool lenient = false) =>
        new(new SourceText("m.dat", text), lenient, _warnings.Add);
}
