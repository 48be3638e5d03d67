using AdModel.Diagnostics;

namespace AdModel.Tests.Language;

public class SyntaxMistakeTests
{
    [Theory]
    [InlineData("x = 1 // note\ny = 2;", "2:6 expected ';' before 'y'")]
    [InlineData("f\ng();", "2:2 expected ';' before 'g'")]
    [InlineData("x = 2 y;", "2:6 expected ';' before 'y'")]
    [InlineData("x = 1", "2:6 expected ';' before the end of the section")]
    [InlineData("x = 1; # note", "2:8 expected a value but found '#'")]
    [InlineData("x = f(a));", "2:9 expected ';' but found ')'")]
    [InlineData("x = (a + b;", "2:11 expected ')' but found ';'")]
    [InlineData("x = f(a\ny = 1;", "2:8 expected ',' or ')' but found 'y'")]
    [InlineData("x = a + ;", "2:9 expected a value but found ';'")]
    [InlineData("x = f(a, );", "2:10 expected a value but found ')'")]
    [InlineData("x = a[];", "2:7 expected an index but found ']'")]
    [InlineData("x = a ? b;", "2:10 expected ':' but found ';'")]
    [InlineData("x = 2y;", "2:5 '2y' is not a valid number")]
    [InlineData("x = 09;", "2:5 '09' is not a valid number")]
    [InlineData("x = 1e999;", "2:5 '1e999' is not a valid number")]
    [InlineData("x = \u22121;", "2:5 the character '\u2212' (U+2212) cannot be used here")]
    [InlineData("f(\"text);", "2:3 this quote is not closed on its line")]
    [InlineData("f('');", "2:3 single quotes must hold a character")]
    [InlineData("f(); /* note", "2:6 this comment is never closed")]
    [InlineData("if (a) {\nf();\nREPORT_SECTION", "2:8 this '{' is never closed")]
    [InlineData("f(); }", "2:6 this '}' closes nothing")]
    [InlineData("if (a) f(); g(); else h();", "2:18 this 'else' has no 'if'")]
    [InlineData("if a > 1 f();", "2:4 expected '(' but found 'a'")]
    [InlineData("if (a)", "2:7 expected a statement but found the end of the section")]
    [InlineData("for (i = 1, i < n, i++) f();", "2:23 expected ';' but found ')'")]
    [InlineData("int new;", "2:5 expected a name but found 'new'")]
    [InlineData("y ~ normal;", "2:11 expected '(' but found ';'")]
    [InlineData("y ~ 3;", "2:5 expected the name of a distribution but found '3'")]
    [InlineData("y ~ f() label(a) label(b);", "2:17 expected ';' before 'label'")]
    [InlineData("double f(double x) { return x; }", "2:8 the function 'f' is defined inside other code")]
    [InlineData(" LOCAL_CALCS", "2:2 LOCAL_CALCS belongs in DATA_SECTION or PARAMETER_SECTION")]
    [InlineData("PROCEDURE_SECTION", "2:1 the model already has a PROCEDURE_SECTION, on line 1")]
    [InlineData("PRIORS_SECTION\n x ~ dnorm(0, 1);", "2:1 PRIORS_SECTION is not supported")]
    [InlineData("REPORTS_SECTION", "2:1 there is no section called REPORTS_SECTION")]
    [InlineData("DATA_SECTON", "2:1 there is no section called DATA_SECTON")]
    [InlineData("FUNCTION\n f();", "2:9 expected the function's name but found the end of the line")]
    [InlineData("FUNCTION f(int a,)", "2:18 expected the type of an argument but found ')'")]
    [InlineData("DATA_SECTION\n n = 3;", "3:2 this is not a declaration")]
    [InlineData("DATA_SECTION\n init_int\n int k", "3:10 expected a name but found the end of the line")]
    [InlineData("DATA_SECTION\n int a, b", "3:7 expected the end of the line but found ','")]
    [InlineData("DATA_SECTION\n vector v(1, n\n int k", "3:15 expected ',' or ')' but found 'int'")]
    [InlineData("DATA_SECTION\n !! n = 3\n int k", "3:10 expected ';' before a declaration")]
    [InlineData("INITIALIZATION_SECTION\n a\n b 1", "3:3 expected a value but found the end of the line")]
    [InlineData("RUNTIME_SECTION\n convergence_criteria small", "3:23 expected a number but found 'small'")]
    [InlineData("GLOBALS_SECTION\n x = 1;", "3:2 only declarations and functions can stand outside a function")]
    [InlineData("GLOBALS_SECTION\n int f() { return 1 +; }", "3:22 expected a value but found ';'")]
    [InlineData("#define BAD(x) x + ;\n  y = BAD(1)", "3:7 expected a value but found ';'")]
    [InlineData("#define F(a, b) a\nF(1);", "3:1 the macro F takes 2 arguments but is given 1")]
    [InlineData("#define F(a) a\nF(1;", "3:1 the arguments of the macro F are never closed")]
    [InlineData("#define F(1) a", "2:9 this macro cannot be defined: its arguments are not a list of up to 256 names")]
    [InlineData("#ifdef", "2:2 'ifdef' needs the name of a macro")]
    [InlineData("#if 1", "2:1 this condition has no #endif")]
    [InlineData("#endif", "2:1 this #endif has no #if")]
    [InlineData("#if 1.5\n#endif", "2:5 #if cannot work this out")]
    [InlineData("#error too old", "2:1 the model stops itself with #error too old")]
    [InlineData("# a note", "2:1 there is no directive called #a")]
    [InlineData("#include", "2:1 #include needs the name of a file")]
    [InlineData("#include <mine.h>", "2:10 cannot find the included file 'mine.h'")]
    public void AMistakeIsMarkedWhereItIs(string lines, string expected)
    {
        Diagnostic mistake = Assert.Single(Mistakes("PROCEDURE_SECTION\n" + lines));
        Assert.Equal(expected, $"{mistake.Span.Line}:{mistake.Span.Column} {mistake.Message}");
        Assert.NotEmpty(mistake.Help);
    }

    [Fact]
    public void TextBeforeTheFirstSectionIsRefused() =>
        Assert.Equal("text-before-sections", Assert.Single(Mistakes("My model\nDATA_SECTION")).Code);

    [Fact]
    public void AMisspeltSectionGetsASuggestion() =>
        Assert.Equal("Did you mean PARAMETER_SECTION?", Assert.Single(Mistakes("PARAMETERS_SECTION")).Help);

    [Fact]
    public void IndependentMistakesAreReportedTogetherInOrder() => Assert.Equal(
        [2, 3, 5, 7],
        Mistakes("PROCEDURE_SECTION\na = 1\nb = 2\nFUNCTION f\nc = ;\nGLOBALS_SECTION\nint 3;")
            .Select(mistake => mistake.Span.Line));

    [Fact]
    public void AMistakeInAnIncludedFileNamesThatFile() => Assert.Equal(
        "lib.tpl:2:7",
        Assert.Single(Mistakes("#include \"lib.tpl\"", ("lib.tpl", "FUNCTION f\n  x = ;"))).Span.ToString());

    internal static IReadOnlyList<Diagnostic> Mistakes(string text, params (string, string)[] files) =>
        Assert.Throws<ModelException>(() => Trees.Model(text, files)).Diagnostics;
}
