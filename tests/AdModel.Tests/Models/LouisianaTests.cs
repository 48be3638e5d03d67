namespace AdModel.Tests.Models;

/// <summary>The fit against West et al. (2015), within the tolerances of the model's README.</summary>
public class LouisianaTests
{
    private static readonly string Template = Checkout.PathOf("models/louisiana-sheepshead/model.tpl");
    private static readonly FitResult Fit = Model.Load(Template).Fit();

    [Fact]
    public void ItConvergesFromNeutralStartValues()
    {
        Assert.True(Fit.Trusted);
        Assert.Equal(2277.48, Fit.Objective, 0.005);
        Assert.InRange(Fit.MaxGradient, 0, 1e-6);
        Assert.Equal((124, 9), (Fit.Parameters.Count, Fit.Parameters.Count(parameter => parameter.AtBound)));
        Assert.Equal(["at-bound"], Fit.WarningCodes());
    }

    [Theory]
    [InlineData("yield", "yield", 0.5)]
    [InlineData("index", "index", 0.5)]
    [InlineData("recruitment", "recruitment", 0.5)]
    [InlineData("catch at age", "catch_age_composition", 1.5)]
    [InlineData("survey ages", "survey_age_composition", 1.5)]
    public void TheComponentsAreThoseOfTable20(string label, string published, double tolerance) => Assert.Equal(
        Published("objective-components").Single(row => row.Text("component") == published)["value"],
        Fit.Component(label),
        tolerance);

    [Fact]
    public void NumbersAtAgeAreThoseOfTable21() => Assert.All(Published("numbers-at-age"), row =>
    {
        AssertRelative(row["age_1"], Fit.Value($"recruits[{row.Text("year")}]"), 0.03);
        Assert.All(Enumerable.Range(1, 8), age =>
            AssertRelative(row[$"age_{age}"], Fit.Reported("numbers at age")[(int)row["year"] - 1981][age - 1], 0.03));
    });

    [Fact]
    public void FishingMortalityIsThatOfTable22() => Assert.All(Published("fishing-mortality"), row =>
    {
        Assert.Equal(row["f_average"], Fit.Value($"average_f[{row.Text("year")}]"), 0.006);
        Assert.Equal(row["f_mult_total"], Fit.Value($"f_multiplier_total[{row.Text("year")}]"), 0.007);
        Assert.All(Enumerable.Range(1, 8), age =>
            Assert.Equal(row[$"age_{age}"], Fit.Reported("F at age")[(int)row["year"] - 1981][age - 1], 0.007));
    });

    [Fact]
    public void SelectivityPeaksAtThePublishedAges() => Assert.Equal(
        [2, 6, 4, 8],
        Enumerable.Range(1, 4).Select(gear =>
            Enumerable.Range(1, 8).MaxBy(age => Fit.Value($"selectivity[{gear},{age}]"))));

    [Theory]
    [InlineData("ssb[2002]", 38.4e6, 0.07 * 38.4e6)]
    [InlineData("ssb[2013]", 23.5e6, 0.07 * 23.5e6)]
    [InlineData("unfished_ssb", 39.3e6, 0.05 * 39.3e6)]
    [InlineData("f_30", 0.24, 0.025)]
    [InlineData("ssb_30", 10.21e6, 0.08 * 10.21e6)]
    [InlineData("yield_30", 4.41e6, 0.03 * 4.41e6)]
    [InlineData("current_spr", 0.65, 0.02)]
    [InlineData("spr[2002]", 0.96, 0.02)]
    [InlineData("f_over_f_30", 0.24, 0.02)]
    [InlineData("ssb_over_ssb_30", 2.47, 0.1)]
    public void BiomassAndReferencePointsArePublishedOnesWithErrors(string label, double published, double tolerance)
    {
        Assert.Equal(published, Fit.Value(label), tolerance);
        Assert.InRange(Fit.Error(label), 1e-3 * published, published);
    }

    [Fact]
    public void TheSensitivityRunsAreThoseOfTable24()
    {
        using var folder = new ScratchFolder();
        folder.Run("scenarios", Template, Checkout.PathOf("models/louisiana-sheepshead/sensitivities.csv")).Expect(0);
        CsvRow[] runs = folder.Table("comparison.csv");

        Assert.Equal(
            [2277.5, 2277.4, 2277.5, 2277.5, 5786.0, 2258.3], runs.Select(run => Math.Round(run["objective"], 1)));
        foreach ((CsvRow ours, CsvRow published) in runs.Zip(Published("sensitivities")))
        {
            AssertRelative(1e6 * published["yield_30_million_lb"], ours["yield_30"], 0.03);
            AssertRelative(1e6 * published["ssb_30_million_lb"], ours["ssb_30"], 0.08);
            Assert.Equal(published["f_30"], ours["f_30"], 0.025);
            Assert.Equal(published["f_current_over_f_30"], ours["f_over_f_30"], 0.02);
            Assert.True(ours["ssb_over_ssb_30"] > 1);
        }

        AssertRelative(2.47, runs[4]["ssb_over_ssb_30"], 0.03);
        AssertRelative(2.54, runs[5]["ssb_over_ssb_30"], 0.03);
    }

    private static CsvRow[] Published(string table) =>
        CsvRow.Read(Checkout.PathOf($"models/louisiana-sheepshead/published/{table}.csv"));
}
