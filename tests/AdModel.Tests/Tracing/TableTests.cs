namespace AdModel.Tests.Tracing;

public class TableTests
{
    private const string Landings = """
        fleet,year,tonnes,age_1,age_2
        trawl,2001,10,1,2
        trawl,2002,20,3,4
        line,2001,30,5,6
        line,2003,NA,7,8
        """;

    [Theory]
    [InlineData("t.tonnes(2)", 20)]
    [InlineData("t.rows()", 4)]
    [InlineData("t(3, 3)", 30)]
    [InlineData("sum(t.where(\"fleet\", \"trawl\").tonnes)", 30)]
    [InlineData("sum(t.where(t.fleet == \"trawl\").tonnes)", 30)]
    [InlineData("sum(t.where(t.year < 2002).tonnes)", 40)]
    [InlineData("sum(t.where(\"year\", 2001).tonnes)", 40)]
    [InlineData("levels(t.fleet)(3)", 2)]
    [InlineData("levels(t.year)(4)", 3)]
    [InlineData("t.where(\"fleet\", \"trawl\").tonnes.by(\"year\")(2002)", 20)]
    [InlineData("t.tonnes.by(\"fleet\", \"year\")(2, 2001)", 30)]
    [InlineData("t.where(\"fleet\", \"line\").columns(\"age_\").by(\"year\")(2003, 2)", 8)]
    [InlineData("t.columns(\"age_\").by(\"fleet\", \"year\")(1, 2002, 1)", 3)]
    [InlineData("is_missing(t.tonnes.by(\"fleet\", \"year\")(2, 2002))", 1)]
    public void ColumnsBecomeArraysIndexedByTheirKeys(string expression, double expected) =>
        Assert.Equal(expected, Model($"f = {expression};").Objective());

    [Fact]
    public void AMissingCellThatReachesTheObjectiveIsNamed()
    {
        var mistake = Model("f = 2 * sum(t.tonnes);").Mistake();

        Assert.Equal(("missing-value", 5, 11), (mistake.Code, mistake.Span.Line, mistake.Span.Column));
        Assert.Contains("tonnes", mistake.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AnObservationSkipsMissingCells() =>
        Assert.Equal((1.5 * Math.Log(2 * Math.PI)) + 100, Model("t.tonnes ~ normal(20, 1);").Objective(), 1e-12);

    [Theory]
    [InlineData("f = sum(t.tones);", "no-such-column")]
    [InlineData("f = sum(t.where(\"fleet\", \"trawler\").tonnes);", "no-such-row")]
    [InlineData("f = sum(t.tonnes.by(\"year\"));", "repeated-key")]
    [InlineData("f = sum(t.year.by(\"tonnes\"));", "bad-key")]
    [InlineData("f = sum(t.columns(\"length_\"));", "no-such-column")]
    [InlineData("f = t.age_1.by(\"fleet\", \"year\")(1, 2003);", "missing-value")]
    [InlineData("if (t.tonnes(4) > 0) f = 1;", "missing-value")]
    public void MistakesAreRefused(string statements, string code) =>
        Assert.Equal(code, Model(statements).Mistake().Code);

    [Fact]
    public void ATableWithoutAHeaderIsAMatrixAsInAdmb() => Assert.Equal(
        6 + 2,
        SmallModel.Of("f = t(2, 3) + t.rowmax();", data: "init_table t(\"t.txt\")").With("t.txt", "1 2 3\n4 5 6\n")
            .Objective());

    private static SmallModel Model(string procedure) =>
        SmallModel.Of(procedure, data: "init_table t(\"t.csv\")").With("t.csv", Landings);
}
