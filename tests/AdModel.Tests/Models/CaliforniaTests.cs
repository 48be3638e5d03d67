using AdModel.Results;

namespace AdModel.Tests.Models;

/// <summary>
/// The fits against Alonzo et al. (2004). Objectives held to 0.005 are those of an independent fit.
/// </summary>
public class CaliforniaTests
{
    private static readonly Model Sheephead = Checkout.Model("california-sheephead/model.tpl");
    private static readonly FitResult Final = Sheephead.Fit();
    private static readonly FitResult Baseline = Sheephead.Fit(Settings("configuration=baseline"));

    [Fact]
    public void TheObjectivesAreThoseOfTheIndependentFit()
    {
        Assert.True(Final.Trusted && Baseline.Converged);
        Assert.Equal(424.19, Final.Objective, 0.005);
        Assert.Equal(342.17, Baseline.Objective, 0.005);
        Assert.Equal(425.62, Sheephead.Evaluate(new FitOptions()).Objective, 0.005);
        Assert.Equal(342.61, Sheephead.Evaluate(Settings("configuration=baseline")).Objective, 0.005);
        Assert.Equal(221.0, Final.Value("ending_biomass"), 0.05);
        Assert.Equal(30.6, Final.Error("ending_biomass"), 0.05);
    }

    [Theory]
    [InlineData("hook_line_length", 1)]
    [InlineData("trap_length", 1)]
    [InlineData("setnet_length", 1)]
    [InlineData("recreational_length", 2)]
    [InlineData("cpfv_1947_1961", 0.5)]
    [InlineData("cpfv_1960_1981", 0.5)]
    [InlineData("cpfv_1980_2003", 0.5)]
    [InlineData("calcofi", 0.5)]
    public void TheComponentsAreThoseOfTheAppendices(string name, double tolerance)
    {
        Assert.Equal(-LogLikelihood("final", name), Final.Component(name), tolerance);
        Assert.Equal(-LogLikelihood("baseline", name), Baseline.Component(name), 1.0);
    }

    [Theory]
    [InlineData("ending_biomass", 239, 23.9)]
    [InlineData("exploitation", 0.23, 0.02)]
    [InlineData("mature_spr", 0.20, 0.04)]
    [InlineData("exploitation_50", 0.08, 0.015)]
    [InlineData("virgin_millions", 0.2199, 0.06 * 0.2199)]
    public void TheFinalStatusIsThePublishedOne(string label, double published, double tolerance) =>
        Assert.Equal(published, Final.Value(label), tolerance);

    [Theory]
    [InlineData("ending_biomass", 1036.96, 0.03 * 1036.96)]
    [InlineData("exploitation", 0.11, 0.01)]
    [InlineData("female_spr", 0.80, 0.02)]
    public void TheBaselineStatusIsThePublishedOne(string label, double published, double tolerance) =>
        Assert.Equal(published, Baseline.Value(label), tolerance);

    [Fact]
    public void CatchabilityAndRecruitmentArePublishedOnes()
    {
        Assert.All(Published("catchability", "final")[..3], (row, at) =>
            AssertRelative(row["q"], Final.Value($"catchability[{at + 1}]"), 0.12));
        Assert.All(Published("catchability", "baseline")[..3], (row, at) =>
            AssertRelative(row["q"], Baseline.Value($"catchability[{at + 1}]"), 0.05));
        AssertRelative(
            0.625, Enumerable.Range(1975, 26).Average(year => Final.Value($"recruit_millions[{year}]")), 0.03);
        Assert.Equal(31.06, Final.Component("recruitment_individual") / 0.01, 2.0);
    }

    [Theory]
    [InlineData("inflection", 0.03)]
    [InlineData("slope", 0.05)]
    [InlineData("initial", 0.15)]
    public void SelectivityIsThePublishedOne(string name, double tolerance) => Assert.All(
        (string[])["hook_line", "trap", "setnet", "recreational"],
        (fleet, at) => AssertRelative(
            Published("parameters", "final").Single(row => row.Text("parameter") == $"{fleet}_{name}")["value"],
            Final.Value($"{name}[{at + 1}]"),
            tolerance));

    [Fact]
    public void OtherNaturalMortalitiesGiveThePublishedFits()
    {
        (FitResult low, FitResult high) = (Sheephead.Fit(Settings("M=0.15")), Sheephead.Fit(Settings("M=0.3")));

        Assert.Equal(435.16, low.Objective, 0.005);
        Assert.Equal(420.31, high.Objective, 0.005);
        Assert.True(low.Find("virgin_millions").AtBound);
        AssertRelative(0.634, high.Value("virgin_millions"), 0.06);
    }

    [Fact]
    public void OneSexAndTwoSexesAgree()
    {
        FitResult fit = Checkout.Model("california-sheephead/two-sex.tpl").Fit();

        Assert.True(fit.Value("one_sex_yield") > 0);
        Assert.InRange(fit.Value("largest_difference"), 0, 1e-12);
    }

    private static double LogLikelihood(string configuration, string name) =>
        Published("likelihood-components", configuration)
            .Single(row => row.Text("component") == name)["log_likelihood"];

    private static CsvRow[] Published(string table, string configuration) => Array.FindAll(
        CsvRow.Read(Checkout.PathOf($"models/california-sheephead/published/{table}.csv")),
        row => row.Text("configuration") == configuration);
}
