using AdModel.Language.Syntax;

namespace AdModel.Tests.Language;

public class StatementTests
{
    [Theory]
    [InlineData("int i, *p = &i, j(2);", "int i; int* p = (&i); int j(2);")]
    [InlineData("static const unsigned long int n = 1;", "static int n = 1;")]
    [InlineData("long double x; unsigned char c; std::string s;", "double x; char c; string s;")]
    [InlineData("dvar_vector const& v = m(1);", "dvar_vector& v = m(1);")]
    [InlineData("double a[][2] = {{1, 2}, {3, 4},};", "double a[][2] = {{1, 2}, {3, 4}};")]
    [InlineData("dvector v(int(a), n * m);", "dvector v(int(a), (n * m));")]
    [InlineData("dvariable\n x;", "dvariable x;")]
    [InlineData("matrix m(1, 2, 1, 2); vector& v = m(1);", "matrix m(1, 2, 1, 2); vector& v = m(1);")]
    [InlineData("matrix(1, 2) = number * vector; number++;", "(matrix(1, 2) = (number * vector)); (number++);")]
    [InlineData("a * b;", "(a * b);")]
    [InlineData("std::map<int, vector<double>> m;", "map<int,vector<double>> m;")]
    [InlineData("std::function<double(const int&)> f;", "function<double(const int&)> f;")]
    [InlineData("ofstream(\"f\") << x;", "(ofstream(\"f\") << x);")]
    [InlineData("double f(double, int n); extern int k; using namespace std;", "")]
    [InlineData("typedef dvector* P; P p; p = (P) q;", "dvector* p; (p = ((dvector*) q));")]
    [InlineData("enum Sex { F, M = 5, U }; Sex s;", "int F = 0; int M = 5; int U = (M + 1); int s;")]
    public void DeclarationsAreToldFromExpressions(string code, string tree) =>
        Assert.Equal(tree, Trees.Procedure(code));

    [Theory]
    [InlineData("for (int i = 1, j = 2; i < j; i++, j--) ;", "for (int i = 1; int j = 2; (i < j); ((i++) , (j--))) {}")]
    [InlineData("for (;;) break;", "for (; ; ) break;")]
    [InlineData("do continue; while (a);", "do continue; while (a);")]
    [InlineData("if (a) int i, j;", "if (a) {int i; int j;}")]
    [InlineData(
        "switch (k) { case 1: case A: f(); default: [[fallthrough]]; }",
        "switch (k) {case 1: case A: f(); default: {}}")]
    [InlineData("delete [] p; return;", "{} return ;")]
    [InlineData("!! f();", "f();")]
    [InlineData("y(i) ~ normal(m, s);", "y(i) ~ normal(m, s);")]
    [InlineData("y ~ poisson(m) weight(w) label(\"a\");", "y ~ poisson(m) label(\"a\") weight(w);")]
    [InlineData("a + b ~ poisson(m)\n label(\"a\")\n weight(2);", "(a + b) ~ poisson(m) label(\"a\") weight(2);")]
    public void StatementsKeepTheirShape(string code, string tree) => Assert.Equal(tree, Trees.Procedure(code));

    [Theory]
    [InlineData("again: f(); goto again;", "f(); <goto>")]
    [InlineData("try { f(); } catch (...) { } catch(1) = 2;", "<try> (catch(1) = 2);")]
    [InlineData("for (auto& x : xs) { f(x); } g();", "<a range-based for loop> g();")]
    [InlineData("double (*f)(double) = g; h();", "<a function pointer> h();")]
    [InlineData("if (int k = f()) g();", "if (<a declaration in a condition>) g();")]
    public void CppThatIsNotRunIsSkippedAndNamed(string code, string tree) => Assert.Equal(tree, Trees.Procedure(code));

    [Fact]
    public void ElseBelongsToTheNearestIf()
    {
        IfStatement outer = Assert.IsType<IfStatement>(
            Assert.Single(Trees.Model("PROCEDURE_SECTION\nif (a) if (b) f(); else g();").Procedure));
        Assert.Null(outer.Else);
        Assert.NotNull(Assert.IsType<IfStatement>(outer.Then).Else);
    }

    [Theory]
    [InlineData("  a(); // gone: \\\n\n// dropped\n  b();\n  c();", "a(); c();")]
    [InlineData("// not C++ \\\n  b();", "b();")]
    [InlineData("  /* a();\n// dropped */\n  b(); */ c();", "c();")]
    [InlineData("/*\n// one comment */\nc();", "c();")]
    [InlineData("  // /*\n  a(); /* // */ b();", "a(); b();")]
    [InlineData("\u00A0a = \\\n  1;\u001A", "(a = 1);")]
    public void CommentsEndWhereAdmbAndCppEndThem(string code, string tree) =>
        Assert.Equal(tree, Trees.Procedure(code));
}
