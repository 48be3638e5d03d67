namespace AdModel.Tests.Language;

public class SyntaxLimitTests
{
    [Theory]
    [InlineData("x = ", "(", "nesting-limit")]
    [InlineData("x = ", "f(", "nesting-limit")]
    [InlineData("x = ", "- ", "nesting-limit")]
    [InlineData("x = ", "(int)", "nesting-limit")]
    [InlineData("x = ", "static_cast<int>(", "nesting-limit")]
    [InlineData("x = ", "new a(", "nesting-limit")]
    [InlineData("x = ", "{", "nesting-limit")]
    [InlineData("", "a = ", "nesting-limit")]
    [InlineData("", "a ? b : ", "nesting-limit")]
    [InlineData("", "{", "nesting-limit")]
    [InlineData("", "if (a) ", "nesting-limit")]
    [InlineData("", "for (;;) ", "nesting-limit")]
    [InlineData("", "switch (a) {", "nesting-limit")]
    [InlineData("", "a: ", "nesting-limit")]
    [InlineData("GLOBALS_SECTION\n", "namespace {", "nesting-limit")]
    [InlineData("GLOBALS_SECTION\n", "template <class T> ", "nesting-limit")]
    [InlineData("#if ", "(", "nesting-limit")]
    [InlineData("", "a + ", "statement-limit")]
    [InlineData("a", "(1)", "statement-limit")]
    [InlineData("", "if (a) b; else ", "branch-limit")]
    public void EndlessRepetitionIsRefusedWithinASmallStack(string start, string repeated, string code) =>
        Assert.Equal(code, CodeOnSmallStack($"PROCEDURE_SECTION\n{start}{Repeat(repeated, 10_000)}"));

    [Fact]
    public void DeepMacroArgumentsAreRefused() => Assert.Equal(
        "nesting-limit", CodeOnSmallStack($"#define F(x) x\nFINAL_SECTION\n{Repeat("F(", 300)}1{Repeat(")", 300)};"));

    [Theory]
    [InlineData("")]
    [InlineData("x")]
    public void MacrosThatDoubleEachOtherAreRefused(string innermost)
    {
        IEnumerable<string> macros =
            Enumerable.Range(1, 60).Select(level => $"#define M{level} M{level - 1} M{level - 1}\n");
        Assert.Equal("macro-limit", CodeOnSmallStack($"#define M0 {innermost}\n{string.Concat(macros)}M60"));
    }

    [Fact]
    public void AFileThatIncludesItselfIsRefused() =>
        Assert.Equal("include-limit", CodeOnSmallStack("#include \"a.h\"", ("a.h", "#include \"a.h\"")));

    [Fact]
    public void IncludesThatMultiplyAreRefused() => Assert.Equal("include-limit", CodeOnSmallStack(
        Repeat("#include \"a.h\"\n", 100), ("a.h", Repeat("#include \"b.h\"\n", 100)), ("b.h", "")));

    [Fact]
    public void LongButRealisticCodeIsAccepted() => Assert.Null(CodeOnSmallStack(
        $"PROCEDURE_SECTION\nx = {Repeat("a + ", 3000)}{Repeat("f(", 150)}{Repeat(")", 150)};\n"
        + $"{Repeat("if (a == 1) b = 2; else ", 900)};\ndouble v[] = {{{Repeat("-1, ", 20_000)}}};"));

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string? CodeOnSmallStack(string text, params (string, string)[] files)
    {
        Exception? failure = null;
        var thread = new Thread(() => failure = Record.Exception(() => Trees.Model(text, files)), 1 << 20);
        thread.Start();
        thread.Join();
        return failure is null ? null : Assert.IsType<ModelException>(failure).Diagnostics[0].Code;
    }
}
