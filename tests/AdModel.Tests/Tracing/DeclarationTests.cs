using AdModel.Tracing;

namespace AdModel.Tests.Tracing;

/// <summary>
/// Start values, data and settings. ADMB's rules are those of its manual and of version 13.2's behaviour.
/// </summary>
public class DeclarationTests
{
    private const string Parameters = "init_number a\n init_bounded_number b(2, 6)\n init_vector never(1, 2, -1)";
    private const string Digits = "f = 1000 * a + 100 * b + 10 * never(1) + never(2);";

    [Theory]
    [InlineData("", null, 400)]
    [InlineData("INITIALIZATION_SECTION\n a 1\n b 3\n never 5", null, 1355)]
    [InlineData("INITIALIZATION_SECTION\n b 6", null, 400)]
    [InlineData("INITIALIZATION_SECTION\n a 1", "# comment\n9 5 7 8", 9578)]
    [InlineData("PRELIMINARY_CALCS_SECTION\n a = 2;", "9 5 7 8", 2578)]
    public void StartValuesFollowAdmbsOrderOfPrecedence(string section, string? pin, double expected)
    {
        SmallModel model = SmallModel.Of(Digits, Parameters, rest: section);

        Assert.Equal(expected, (pin is null ? model : model.With("model.pin", pin)).Objective());
    }

    [Fact]
    public void AStartOutsideItsBoundsIsMovedInsideWithAWarning()
    {
        ModelRun run = SmallModel.Of("f = b;", Parameters).With("model.pin", "0 7 0 0").Execute();

        Assert.Equal(5.999, run.Machine.Likelihood.Objective.Number.Value, 1e-12);
        Assert.Equal("start-moved", Assert.Single(run.Machine.Warnings).Code);
    }

    [Fact]
    public void AShortPinFileIsAnError() =>
        Assert.Equal("start-missing", SmallModel.Of(Digits, Parameters).With("model.pin", "1 3 0").Mistake().Code);

    [Fact]
    public void EachItemOfAGroupHasItsOwnBoundsAndPhase()
    {
        const string Data = "vector low(1, 2) = {0, 10}\n ivector phase = {2, -1}\n ivector last = {1, 3}";
        const string Groups =
            "init_bounded_number_vector p(1, 2, low, 20, phase)\n init_vector_vector q(1, 2, 1, last, phase)";
        ModelRun run =
            SmallModel.Of("f = p(1) + p(2) + 100 * active(p(1)) + 1000 * active(q(2));", Groups, Data).Execute();

        Assert.Equal(10 + 15 + 100, run.Machine.Likelihood.Objective.Number.Value);
        Assert.Equal(["p[1]", "q[1,1]"], run.Active.Cells.Select(cell => cell.Label));
    }

    [Fact]
    public void ADevVectorIsCentredAndItsMeanPenalised()
    {
        SmallModel model =
            SmallModel.Of("f = d(1);", "init_bounded_dev_vector d(1, 2, -5, 5)").With("model.pin", "1 3");

        Assert.Equal(-1, model.Objective());
        Assert.Equal(-1 + (10000 * 2 * 2), model.Record().Objective.Value);
    }

    [Fact]
    public void ARecordingLeavesTheStateAsItWas()
    {
        SmallModel model = SmallModel.Of(
            "calls++; v.shift(5); total += a; f = calls;",
            "init_number a\n number total",
            "int calls\n vector v(1, 2)");
        ModelRun run = model.Execute();

        Assert.Equal(2, run.Record([1.0]).Objective.Value);
        Assert.Equal(2, run.Record([1.0]).Objective.Value);
    }

    [Theory]
    [InlineData("n", "3", 3 + 0.5 + 1 + 2 + 4)]
    [InlineData("rate", "1.5", 7 + 1.5 + 1 + 2 + 4)]
    [InlineData("v[2]", "10", 7 + 0.5 + 1 + 10 + 4)]
    [InlineData("v", "0", 7 + 0.5 + 4)]
    [InlineData("b", "5", 7 + 0.5 + 1 + 2 + 5)]
    public void SetOverridesDataAndStartValues(string name, string text, double expected) =>
        Assert.Equal(expected, Set(name, text).Machine.Likelihood.Objective.Number.Value);

    [Theory]
    [InlineData("rte", "1", "unknown-setting")]
    [InlineData("computed", "1", "cannot-override")]
    [InlineData("n", "1.5", "bad-setting")]
    [InlineData("rate", "0,5", "bad-setting")]
    [InlineData("v[3]", "1", "bad-setting")]
    [InlineData("b", "7", "start-outside-bounds")]
    public void ASettingThatWouldBeIgnoredIsRefused(string name, string text, string code) =>
        Assert.Equal(code, Assert.Throws<ModelException>(() => Set(name, text)).Diagnostics[0].Code);

    [Theory]
    [InlineData("init_vector v(1, n)\n init_int n", "used-before-read")]
    [InlineData("init_matrix m(1, 2, 3)", "declaration-form")]
    [InlineData("init_bounded_number x(0, 1)", "unknown-declaration")]
    [InlineData("vector v(1, 3) = {1, 2}", "list-length")]
    [InlineData("init_table t(\"absent.csv\")", "no-such-file")]
    public void BadDeclarationsAreRefused(string data, string code) =>
        Assert.Equal(code, SmallModel.Of("", data: data).With("model.dat", "1").Mistake().Code);

    [Theory]
    [InlineData("NA 1 2", "f = 1;")]
    [InlineData("2 1 NA", "f = sum(v);")]
    [InlineData("2 1", "f = sum(v);")]
    public void BadDataIsAnErrorWhenItReachesADimensionOrTheObjective(string numbers, string procedure) => Assert.Equal(
        "missing-value",
        SmallModel.Of(procedure, data: "init_int n\n init_vector v(1, n)").With("model.dat", numbers).Mistake().Code);

    [Theory]
    [InlineData("2 5 NA", "f = v(1);", false)]
    [InlineData("2 5 0 99", "f = sum(v);", false)]
    [InlineData("2 5", "f = sum(v);", true)]
    public void BadDataThatDoesNoHarmOrIsAllowedStillRuns(string numbers, string procedure, bool lenient)
    {
        ModelRun run = SmallModel.Of(procedure, data: "init_int n\n init_vector v(1, n)").With("model.dat", numbers)
            .Execute(settings => settings with { Lenient = lenient });

        Assert.Equal(5, run.Machine.Likelihood.Objective.Number.Value);
        Assert.True(lenient || run.Machine.Warnings is [{ Span.Line: 1 }]);
    }

    private static ModelRun Set(string name, string text) => SmallModel
        .Of(
            "f = n + rate + sum(v) + b;",
            Parameters,
            "init_int n\n number rate = 0.5\n vector v = {1, 2}\n number computed")
        .With("model.dat", "7")
        .Execute(settings => settings with { Overrides = new Overrides([new(name, text)], []) });
}
