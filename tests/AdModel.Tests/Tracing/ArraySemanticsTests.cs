namespace AdModel.Tests.Tracing;

/// <summary>
/// Copies, views and ranges. The expected values are those that ADMB 13.2 gives for the same statements.
/// </summary>
public class ArraySemanticsTests
{
    private const string Vector = "dvector a(1, 4); for (int i = 1; i <= 4; i++) a(i) = 10 * i;";
    private const string Matrix =
        "dmatrix m(1, 2, 1, 3); for (int i = 1; i <= 2; i++) for (int j = 1; j <= 3; j++) m(i, j) = 10 * i + j;";

    [Theory]
    [InlineData("dvector b = a; b(1) = 7;", 7)]
    [InlineData("dvector b(a); b(1) = 7;", 7)]
    [InlineData("dvector b(1, 4); b = a; b(1) = 7;", 10)]
    [InlineData("dvector b; b = a; b(1) = 7;", 10)]
    [InlineData("dvar_vector b = a; b(1) = 7;", 10)]
    [InlineData("double b = a(1); b = 7;", 10)]
    [InlineData("double& b = a(1); b = 7;", 7)]
    [InlineData("by_value(a);", 7)]
    [InlineData("by_conversion(a);", 10)]
    [InlineData("by_copy(a);", 10)]
    [InlineData("dvector b = a(1, 2); b = 7;", 7)]
    public void ConstructionSharesAndAssignmentCopies(string statements, double first)
    {
        const string Functions = """
            FUNCTION void by_value(dvector v)
              v(1) = 7;
            FUNCTION void by_conversion(dvar_vector v)
              v(1) = 7;
            FUNCTION void by_copy(vector v)
              v(1) = 7;
            """;
        Assert.Equal(first, SmallModel.Number("a(1)", Vector + statements, Functions));
    }

    [Theory]
    [InlineData("a(2, 3)(3)", "", 30)]
    [InlineData("a(2, 3).indexmin()", "", 2)]
    [InlineData("(++a(1, 3))(2)", "", 10)]
    [InlineData("(--a(2, 4))(1)", "", 20)]
    [InlineData("a.indexmin()", "dvector b = a; b.shift(5);", 1)]
    [InlineData("b(5)", "dvector b = a; b.shift(5);", 10)]
    [InlineData("a(3)", "a(2, 4) = ++a(1, 3);", 20)]
    [InlineData("a(4)", "a /= a(1);", 4)]
    [InlineData("a[2]", "", 20)]
    [InlineData("a(2.9)", "", 20)]
    [InlineData("a(k)(0)", "ivector k(0, 1); k(0) = 4; k(1) = 1;", 40)]
    public void SlicesAreViewsThatKeepTheirIndices(string expression, string statements, double expected) =>
        Assert.Equal(expected, SmallModel.Number(expression, Vector + statements));

    [Theory]
    [InlineData("m(2, 1)", "dvector r = m(2); r(1) = 7;", 7)]
    [InlineData("m(2, 1)", "dvector r = row(m, 2); r(1) = 7;", 21)]
    [InlineData("m(2, 1)", "dvector c = column(m, 1); c(2) = 7;", 21)]
    [InlineData("m(2, 3)", "m(2)(2, 3) = 7;", 7)]
    [InlineData("m[1][2]", "", 12)]
    [InlineData("(m * trans(m))(1, 2)", "", (11 * 21) + (12 * 22) + (13 * 23))]
    [InlineData("(m * m(1))(2)", "", (11 * 21) + (12 * 22) + (13 * 23))]
    [InlineData("(column(m, 1) * m)(3)", "", (11 * 13) + (21 * 23))]
    [InlineData("m(1) * m(2)", "", (11 * 21) + (12 * 22) + (13 * 23))]
    [InlineData("(m(1) .* m(2))(3)", "", 13 * 23)]
    [InlineData("(m ./ (2 * m))(2, 2)", "", 0.5)]
    public void RowsAreViewsAndProductsAreMatrixProducts(string expression, string statements, double expected) =>
        Assert.Equal(expected, SmallModel.Number(expression, Matrix + statements));

    [Fact]
    public void AssignmentFromAWiderVectorCopiesTheTargetsRangeAndWarns()
    {
        var run = SmallModel.Of(Vector + "dvector b(2, 3); b = a; f = sum(b);").Execute();

        Assert.Equal(50, run.Machine.Likelihood.Objective.Number.Value);
        Assert.Equal("range-wider", Assert.Single(run.Machine.Warnings).Code);
    }

    [Theory]
    [InlineData("dvector b(2, 5); b = a;", "ranges-differ")]
    [InlineData("f = a(5);", "index-out-of-range")]
    [InlineData("f = sum(a(0, 2));", "index-out-of-range")]
    [InlineData("f = a;", "wrong-kind")]
    [InlineData("a = a / a;", "wrong-operands")]
    [InlineData("if (a > 0) f = 1;", "not-a-condition")]
    [InlineData("ivector k(1, 1); k = 1; a(k) = 0;", "not-assignable")]
    [InlineData("dmatrix big(1, 100000, 1, 100000);", "too-large")]
    public void WhatWouldReadPastAnArrayIsRefused(string statements, string code) =>
        Assert.Equal(code, SmallModel.Of(Vector + statements).Mistake().Code);

    [Fact]
    public void RaggedArraysAreReadRowByRow()
    {
        const string Data = "init_ivector n(1, 2)\n init_matrix r(1, 2, 1, n)\n init_3darray t(1, 2, 1, n, 0, 1)";
        SmallModel model = SmallModel.Of("f = r(2, 3) + t(2, 3, 1) + r(1).size();", data: Data)
            .With("model.dat", "1 3\n 10 \n 20 30 40\n 1 2\n 3 4 5 6 7 8");

        Assert.Equal(40 + 8 + 1, model.Objective());
    }

    [Fact]
    public void ArraysHaveUpToSevenDimensions()
    {
        const string Statements = "s = 1; s(1, 1, 1, 1, 1, 1, 0) = 5; s(2) *= 2; f = sum(s);";

        Assert.Equal(64 + 4 + 128, SmallModel.Of(Statements, "7darray s(1,2,1,2,1,2,1,2,1,2,1,2,0,1)").Objective());
    }
}
