using AdModel.Diagnostics;

namespace AdModel.Tests.Diagnostics;

public class DiagnosticTests
{
    [Fact]
    public void MarksTheSpanUnderItsLine()
    {
        var source = new SourceText("m.tpl", "first\n  a = bad;\n");
        var error = Diagnostic.Error("unknown-name", new SourceSpan(source, 12, 3), "what is bad?", "declare it");

        Assert.Equal("m.tpl:2:7: error: what is bad?\n    a = bad;\n        ^^^\nhelp: declare it", error.Render());
    }

    [Fact]
    public void ShowsAWindowOfALongLine()
    {
        var source = new SourceText("m.dat", new string('1', 5000) + " NA " + new string('2', 5000));
        string[] lines = Diagnostic.Warning("word", new SourceSpan(source, 5001, 2), "a word", "").Render().Split('\n');

        Assert.Equal("m.dat:1:5002: warning: a word", lines[0]);
        Assert.Equal(lines[1].IndexOf("NA", StringComparison.Ordinal), lines[2].IndexOf('^'));
    }
}
