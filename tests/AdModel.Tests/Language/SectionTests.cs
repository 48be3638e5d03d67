using AdModel.Language.Syntax;

namespace AdModel.Tests.Language;

public class SectionTests
{
    [Theory]
    [InlineData(
        "init_int n; int k\n 3darray a(1,2,1,2,1,n) // note",
        "<init_int n> <int k> <3darray a(1, 2, 1, 2, 1, n)>")]
    [InlineData(
        "vector v(1,\n\n n) =\n {1,\n 2}\nnumber x = a +\n b",
        "<vector v(1, n) = {1, 2}> <number x = (a + b)>")]
    [InlineData("number x = a\n!! ++b;", "<number x = a> (++b);")]
    [InlineData("init_table t('fish.csv')", "<init_table t(\"fish.csv\")>")]
    [InlineData(" !!CLASS ofstream log(\"a\")\n !!CLASS adstring s;", "member ofstream log(\"a\"); member adstring s;")]
    [InlineData(" !!USER_CODE f(a,\n !!  b);", "f(a, b);")]
    [InlineData(
        " !! if (a) {\n init_int n\n LOC_CALCS\n  } else\n END_CALCS\n init_int k",
        "if (a) {<init_int n>} else <init_int k>")]
    [InlineData(" int k\n LOCAL_CALCS\n  int i;\nPROCEDURE_SECTION", "<int k> int i;")]
    [InlineData(" int k // \\\n int n", "<int k> <int n>")]
    [InlineData(" LOCAL_CALCS\n  /*\n END_CALCS\n !! */ f();\n int k", "f(); <int k>")]
    [InlineData(" !! #define N 3\n vector v(1,N)", "<vector v(1, 3)>")]
    public void DeclarationsAndCodeAreOneStream(string lines, string tree) =>
        Assert.Equal(tree, Trees.Show(Trees.Model("DATA_SECTION\n" + lines).Data));

    [Fact]
    public void SectionsComeInAnyOrderAndIndentation()
    {
        ModelSyntax model = Trees.Model("""
            FINAL_SECTION
            a();
              REPORT_SECTION // indented
              b();
            BETWEEN_PHASES_SECTION
              c();
            PRELIMINARY_CALCULATIONS_SECTION
              d();
            TOP_OF_MAIN_SECTION
              e();
            PARAMETER_SECTION
            init_number x
            INITIALIZATION_SECTION
              x -1.5;
              y start
            RUNTIME_SECTION
              convergence_criteria .1, 1.e-4,
              maximum_function_evaluations 050 2000;
            """);

        IReadOnlyList<Statement>[] sections =
            [model.Final, model.Report, model.BetweenPhases, model.Preliminary, model.TopOfMain, model.Parameters];
        Assert.Equal(
            ["a();", "b();", "c();", "d();", "e();", "<init_number x>"],
            sections.Select(Trees.Show));
        Assert.Equal(
            ["x (-1.5)", "y start"], model.Initialization.Select(line => $"{line.Name} {Trees.Show(line.Value)}"));
        Assert.Equal([0.1, 1e-4], model.ConvergenceCriteria);
        Assert.Equal([50.0, 2000], model.MaximumEvaluations);
    }

    [Theory]
    [InlineData("FUNCTION f\n  g();", "void f() {g();}")]
    [InlineData("FUNCTION f\n  (*p) = 1;", "void f() {((*p) = 1);}")]
    [InlineData("FUNCTION f\n  dvector x;", "void f() {dvector x;}")]
    [InlineData("FUNCTION double f(void)\n  { return 1; }", "double f() {{return 1;}}")]
    [InlineData("FUNCTION f(vector v, number)", "void f(vector v, number) {}")]
    [InlineData(
        "FUNCTION dvector& f(const int& a,\n    double b[], int c = 2)",
        "dvector& f(int& a, double* b, int c = 2) {}")]
    [InlineData("SEPARABLE_FUNCTION void f(const dvariable& u)", "void f(dvariable& u) {}")]
    [InlineData("FUNCTION f\n  a();\nFUNCTION_DECLARATION int g(int)\n  b();", "void f() {a(); b();}")]
    [InlineData("FUNCTION f\n  a();\n  /*\nFUNCTION hidden\n  b();\n  */", "void f() {a();}")]
    public void FunctionsHaveManyForms(string text, string tree) =>
        Assert.Equal(tree, Trees.Show(Assert.Single(Trees.Model(text).Functions)));

    [Fact]
    public void FunctionsKnowTheirKind() => Assert.Equal(
        [FunctionKind.Free, FunctionKind.Member, FunctionKind.Separable],
        Trees.Model("FUNCTION f\nSEPARABLE_FUNCTION void g(int i)\nGLOBALS_SECTION\n void h() {}")
            .Functions.Select(function => function.Kind));

    [Fact]
    public void GlobalsHoldVariablesFunctionsAndTypesForTheWholeModel()
    {
        ModelSyntax model = Trees.Model("""
            PROCEDURE_SECTION
              real x = real(1);
              T * y;
            GLOBALS_SECTION
              typedef double real;
              ofstream log("log.txt");
              extern "C" { int count = 0; void announced(int); }
              template <class T, typename U> inline T twice(const T& x, U) { T y = 2 * x; return y; }
            """);

        Assert.Equal("double x = double(1); (T * y);", Trees.Show(model.Procedure));
        Assert.Equal("ofstream log(\"log.txt\"); int count = 0;", Trees.Show(model.Globals));
        Assert.Equal(
            "auto twice(auto& x, auto) {auto y = (2 * x); return y;}", Trees.Show(Assert.Single(model.Functions)));
    }

    [Fact]
    public void DefinitionsThatAreNotRunAreListed()
    {
        ModelSyntax model = Trees.Model("""
            GLOBALS_SECTION
              template <class T> class Box : public Base { T item; public: Box() : item(0) {} };
              typedef struct { int a; } Pair;
              struct Point { double x; } origin;
              Point::Point(int a) : x(a) {}
              Point::~Point() {}
              Point operator+(const Point& a, const Point& b) { return a; }
              void function_minimizer::mcmc_eval(void) { anything goes }
              namespace fish { int n; }
              template <int N> int size() { return N; }
              VECTORIZE1_t(logit);
              int odd(Pair* p) { return p->template get<0>(); }
            """);

        Assert.Equal(
            [
                "class Box", "struct Pair", "struct Point", "method Point::Point", "method Point", "operator operator+",
                "method function_minimizer::mcmc_eval", "namespace fish", "template size", "use of VECTORIZE1_t logit",
            ],
            model.Unsupported.Select(definition => $"{definition.What} {definition.Name}"));
        Assert.Equal("Point origin;", Trees.Show(model.Globals));
        Assert.IsType<UnsupportedStatement>(Assert.Single(Assert.Single(model.Functions).Body));
    }
}
