using AdModel.Language.Syntax;

namespace AdModel.Tests.Language;

public class PreprocessorTests
{
    [Theory]
    [InlineData("#define N 1 + 2\nx = N * 3;", "(x = (1 + (2 * 3)));")]
    [InlineData("#define N (a)\nN;\n#undef N\nN;", "a; N;")]
    [InlineData(
        "#define SHOW(x) out << #x \\\n  << x;\nSHOW( a(1,  2)+b )",
        "((out << \"a(1, 2)+b\") << (a(1, 2) + b));")]
    [InlineData(
        "#define S(x) #x\n#define T(x) S(x)\n#define N 4\nf(S(N), T(N), S(\"a\"));",
        "f(\"N\", \"4\", \"\"a\"\");")]
    [InlineData(
        "#define J(a, b, c) a ## b ## c\nf(J(x, 1, y), J(, z, ), J(u, , v), - J(, , 2));",
        "f(x1y, z, uv, (-2));")]
    [InlineData("#define x x + y\n#define y x\nx;", "(x + x);")]
    [InlineData("#define f(a) a * g\n#define g(a) f(a)\nf(2)(9);", "((2 * 9) * g);")]
    [InlineData("#define f(a) (a + 1)\nf = f(f(1));", "(f = ((1 + 1) + 1));")]
    [InlineData("#define P(a, ...) print(a, __VA_ARGS__)\nP(1, 2, 3);", "print(1, 2, 3);")]
    [InlineData("#define NOTHING()\nNOTHING() f(__LINE__);", "f(3);")]
    [InlineData("ADUNCONST(dvector, v)", "dvector& v = ((dvector&) _v);")]
    public void MacrosExpandAsInC(string code, string tree) => Assert.Equal(tree, Trees.Procedure(code));

    [Theory]
    [InlineData("defined A && !defined(B)", true)]
    [InlineData("A * 2 + 1 == 7 and UNKNOWN == 0", true)]
    [InlineData("7 / 2 > 3", false)]
    [InlineData("0 && 1 / 0", false)]
    [InlineData("(1 << A) % 5 == 3 ? -1 : 0", true)]
    public void ConditionsUseWholeNumbers(string condition, bool holds) => Assert.Equal(
        holds ? "yes;" : "no;", Trees.Procedure($"#define A 3\n#if {condition}\nyes;\n#else\nno;\n#endif"));

    [Fact]
    public void OnlyTheFirstTrueBranchIsRead() => Assert.Equal("b;", Trees.Procedure("""
        #ifdef A
          it's @ not code
          #if 1 / 0
          #else
          #error no
          #endif
        FUNCTION hidden
        #elif 1
          b;
        #elif 1
          c;
        #else
          d;
        #endif
        #pragma anything
        """));

    [Fact]
    public void MacrosFollowTheOrderOfTheGeneratedCpp()
    {
        ModelSyntax model = Trees.Model("""
            TOP_OF_MAIN_SECTION
              f(N, LATE);
            DATA_SECTION
              vector v(N, LATE)
            PROCEDURE_SECTION
              #define LATE 2
            GLOBALS_SECTION
              #define N 1
            """);

        Assert.Equal("<vector v(1, LATE)>", Trees.Show(model.Data));
        Assert.Equal("f(1, 2);", Trees.Show(model.TopOfMain));
    }

    [Fact]
    public void ALibraryIsReadOnceAndLeavesItsSectionOpen()
    {
        ModelSyntax model = Trees.Model(
            """
            #include "lib.tpl"
            PROCEDURE_SECTION
              a();
            #include "other.tpl"
              b();
            GLOBALS_SECTION
              #include <lib.tpl>
              int n;
            """,
            ("lib.tpl", "// shared\nFUNCTION f\n  c();"),
            ("other.tpl", "#include \"lib.tpl\"\nFUNCTION g\n  d();"));

        Assert.Equal(["void f() {c();}", "void g() {d();}"], model.Functions.Select(Trees.Show));
        Assert.Equal("a(); b();", Trees.Show(model.Procedure));
        Assert.Equal("int n;", Trees.Show(model.Globals));
        Assert.Equal("lib.tpl:2:10", model.Functions[0].Span.ToString());
    }

    [Fact]
    public void OtherFilesAreIncludedAsText()
    {
        ModelSyntax model = Trees.Model(
            """
            GLOBALS_SECTION
              #include <admodel.h>
              #include "statsLib.h"
              #include <cmath>
              #include <sys/time.h>
              #include "sub\tools.cpp"
              #include "sub\tools.cpp"
            DATA_SECTION
              #include "sizes.inc"
              !! #include "step.cpp"
            REPORT_SECTION
              #include "step.cpp"
              #include "step.cpp"
            """,
            ("sub\\tools.cpp", "#pragma once\n#define STEP 2\ndouble half(double x)\n{\nreturn x / 2;\n}"),
            ("sizes.inc", "init_int n"),
            ("step.cpp", "n += STEP;"));

        Assert.Equal("half", Assert.Single(model.Functions).Name);
        Assert.Equal("<init_int n> (n += 2);", Trees.Show(model.Data));
        Assert.Equal("(n += 2); (n += 2);", Trees.Show(model.Report));
    }
}
