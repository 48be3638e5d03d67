namespace AdModel.Tests.Tracing;

/// <summary>The C++ that templates are written in. The expected values follow from the C++ standard.</summary>
public class StatementTests
{
    [Theory]
    [InlineData("7 / 2", "", 3)]
    [InlineData("-7 / 2", "", -3)]
    [InlineData("-7 % 3", "", -1)]
    [InlineData("7. / 2", "", 3.5)]
    [InlineData("double(7) / 2", "", 3.5)]
    [InlineData("(int) -2.7", "", -2)]
    [InlineData("i", "int i = 2.9; i *= 1.6;", 3)]
    [InlineData("(true ? 1 : 2.0) / 2", "", 0.5)]
    [InlineData("(true ? 1 : x) / 2", "double x = 2;", 0.5)]
    [InlineData("(true ? 1 : 2) / 2", "", 0)]
    [InlineData("b", "bool b = 0.3;", 1)]
    [InlineData("(5 & 3) + (5 | 3) + (1 << 4)", "", 24)]
    [InlineData("10 * j + i", "int i = 1; int j = i++;", 12)]
    [InlineData("i", "int i = 0; if (i > 0 && 1 / i > 0) i = 5;", 0)]
    [InlineData("i", "int i = 1; { int i = 2; }", 1)]
    [InlineData("n", "int n = 0; do n++; while (n < 0);", 1)]
    [InlineData("n", "int n = 0; for (int i = 1; ; i++) { if (i % 2) continue; if (i > 6) break; n += i; }", 12)]
    [InlineData(
        "n", "int n = 0; switch (2) { case 1: n += 1; case 2: n += 2; case 3: n += 4; break; default: n = 9; }", 6)]
    [InlineData("n", "int n = 0; switch (7) { default: n = 9; break; case 1: n = 1; }", 9)]
    [InlineData("c[0] + c[2] + c[3]", "double c[4] = {1, 2, 3};", 4)]
    [InlineData("x", "double x = 1; double* p = &x; *p = 4;", 4)]
    public void ExpressionsMeanWhatTheyMeanInC(string expression, string before, double expected) =>
        Assert.Equal(expected, SmallModel.Number(expression, before));

    [Fact]
    public void IntegersFromTheDataDivideAsIntegers() => Assert.Equal(
        3, SmallModel.Of("f = n / 2;", data: "init_int n").With("model.dat", "7").Objective());

    [Theory]
    [InlineData("pick(1)", 1)]
    [InlineData("pick(1.0)", 2)]
    [InlineData("pick(f)", 3)]
    [InlineData("pick(dvector(1, 2))", 4)]
    [InlineData("pick(dvar_vector(1, 2))", 5)]
    [InlineData("scaled(2)", 20)]
    [InlineData("factorial(5)", 120)]
    [InlineData("cut(2.7)", 2)]
    [InlineData("count() + count()", 3)]
    [InlineData("twice(4) + SQUARE(1 + 2)", 17)]
    public void FunctionsAreChosenAndCalledAsInC(string expression, double expected)
    {
        const string Functions = """
            FUNCTION int pick(int x)
              return 1;
            FUNCTION int pick(double x)
              return 2;
            FUNCTION int pick(const dvariable& x)
              return 3;
            FUNCTION int pick(const dvector& x)
              return 4;
            FUNCTION int pick(const dvar_vector& x)
              return 5;
            FUNCTION int cut(double x)
              return x;
            GLOBALS_SECTION
              #define SQUARE(x) ((x) * (x))
              double scaled(double x, double by = 10) { return x * by; }
              int factorial(int n) { if (n < 2) return 1; return n * factorial(n - 1); }
              int count() { static int calls = 0; return ++calls; }
              template <typename T> T twice(T x) { return 2 * x; }
            """;
        Assert.Equal(expected, SmallModel.Number(expression, rest: Functions));
    }

    [Fact]
    public void ReferencesReachTheCallersVariables()
    {
        const string Function = "FUNCTION void bump(int& n, dvariable& x, dvariable copy)\n  n++; x += 10; copy = 0;";

        Assert.Equal(
            1 + 10 + 100, SmallModel.Number("n + x + y", "int n; dvariable x, y = 100; bump(n, x, y);", Function));
    }

    [Theory]
    [InlineData("double x = 1; twice(x);", "x", 2)]
    [InlineData("int x = 1; twice(x);", "x", 2)]
    [InlineData("dvariable x = 1; plain(value(x));", "x", 5)]
    [InlineData("dvar_vector x(1, 2); plain(value(x(2)));", "x(2)", 5)]
    [InlineData("dvector x(1, 2); fill(x);", "sum(x)", 6)]
    [InlineData("dvector x(1, 2); shared(x);", "sum(x)", 0)]
    public void AReferenceOfAnotherTypeStillReachesItsVariable(string before, string expression, double expected)
    {
        const string Functions = """
            FUNCTION void twice(number& y)
              y *= 2;
            FUNCTION void plain(double& y)
              y = 5;
            FUNCTION void fill(vector& y)
              y = 3;
            FUNCTION void shared(const dvar_vector& y)
              dvar_vector z = y; z = 3;
            """;

        Assert.Equal(expected, SmallModel.Number(expression, before, Functions));
    }

    [Fact]
    public void ReadingAValueThroughAReferenceLeavesItsDerivative() => Assert.Equal(
        [7.0],
        SmallModel.Of("f = same(value(a)); f += 7 * a;", "init_number a = 2", rest: "FUNCTION double same(double& y)\n"
            + "  return y;").Evaluate().Gradient);

    [Theory]
    [InlineData("1,NA\n2,n/a", true)]
    [InlineData("1,NA\n2,3", false)]
    public void ALabelWithNoValuesAtAllIsNamed(string rows, bool isNamed)
    {
        const string Procedure = "t.x ~ normal(a, 1); for (int i = 1; i <= 2; i++) t.y(i) ~ normal(a, 1);";
        SmallModel model = SmallModel.Of(Procedure, "init_number a", "init_table t(\"t.csv\")");

        Assert.Equal(isNamed, model.With("t.csv", "x,y\n" + rows).Fit().WarningCodes().Contains("all-missing"));
    }

    [Fact]
    public void EmbeddedCodeAndDeclarationsRunInTheOrderWritten()
    {
        const string Data =
            "int n\n!! int half = 2; n = 2 * half;\n vector v(1, n)\n LOCAL_CALCS\n  v = half;\n END_CALCS";

        Assert.Equal(8, SmallModel.Of("f = sum(v);", data: Data).Objective());
    }

    [Theory]
    [InlineData("f = rate;", "unknown-name", 7)]
    [InlineData("int i; int i;", "declared-twice", 14)]
    [InlineData("break;", "jump-outside-loop", 3)]
    [InlineData("f = sqroot(2);", "unknown-function", 7)]
    [InlineData("f = exp(1, 2);", "argument-count", 7)]
    [InlineData("f ~ gaussian(0, 1);", "unknown-distribution", 7)]
    [InlineData("f = 1 / 0;", "division-by-zero", 7)]
    [InlineData("system(\"ls\");", "unsupported", 3)]
    [InlineData("dmatrix m(1, 2, 1, 2); column(m, 1) = 1;", "assigns-to-copy", 26)]
    [InlineData("double x; double* p = &x; f = *(p + 1);", "unsupported", 33)]
    public void MistakesAreReportedWhereTheyStand(string statements, string code, int column)
    {
        var mistake = SmallModel.Of("  " + statements).Mistake();

        Assert.Equal((code, 7, column), (mistake.Code, mistake.Span.Line, mistake.Span.Column));
        Assert.NotEmpty(mistake.Help);
    }

    [Fact]
    public void AMisspeltNameGetsASuggestion() =>
        Assert.Equal("did you mean 'biomass'?", SmallModel.Of("f = biomas;", "number biomass").Mistake().Help);

    [Fact]
    public void EndlessRecursionIsRefused() =>
        Assert.Equal("too-deep", SmallModel.Of("again();", rest: "FUNCTION again\n  again();").Mistake().Code);

    [Fact]
    public void WhatIsUnsupportedIsHarmlessUntilReached()
    {
        const string Globals = "GLOBALS_SECTION\n  class Stock { public: int n; };";

        Assert.Equal(1, SmallModel.Number("1", "if (0) { system(\"ls\"); Stock s; }", Globals));
        Assert.Contains(
            "class 'Stock'", SmallModel.Of("Stock s;", rest: Globals).Mistake().Message, StringComparison.Ordinal);
    }
}
