using AdModel.Results;

namespace AdModel.Tests.Models;

/// <summary>
/// The Chesapeake methods and the data preparation, against independent fits: R's nls, lm and glm for simulated data.
/// </summary>
public class SmallAnalysisTests
{
    [Theory]
    [InlineData("growth", "linf", 582.599, 1e-4)]
    [InlineData("growth", "k", 0.306024, 1e-4)]
    [InlineData("growth", "t0", -0.68558, 1e-4)]
    [InlineData("growth", "residual_sum_of_squares", 434.667, 1e-4)]
    [InlineData("weight", "a", -13.831943, 1e-6)]
    [InlineData("weight", "b", 3.480560, 1e-6)]
    [InlineData("weight", "b", 3.261264, 1e-6, "left_out=10")]
    [InlineData("age-length-key", "unassigned", 5, 0)]
    [InlineData("bowker", "statistic", 17.66349206, 1e-9)]
    [InlineData("bowker", "df", 13, 0)]
    [InlineData("bowker", "p_value", 0.1707194176, 1e-8)]
    [InlineData("fecundity", "log_reference_batch", 11.399972726, 1e-8)]
    [InlineData("fecundity", "exponent", 3.088961133, 1e-8)]
    [InlineData("yield-per-recruit", "f_01", 0.2371931956, 1e-5)]
    [InlineData("yield-per-recruit", "yield_at_f_01", 831.9548249, 1e-5)]
    public void TheChesapeakeEstimatesAreTheIndependentOnes(
        string model, string label, double expected, double tolerance, params string[] settings) =>
        AssertRelative(expected, Chesapeake(model, settings).Value(label), tolerance);

    [Theory]
    [InlineData("unbiased=0", 9.4728, 0.037743, 0.45379)]
    [InlineData("unbiased=1", 13.397, 0.053377, 0.64176)]
    public void GrowthHasBothKindsOfStandardError(string setting, params double[] errors) => Assert.All(
        (string[])["linf", "k", "t0"],
        (name, at) => AssertRelative(errors[at], Chesapeake("growth", setting).Error(name), 0.001));

    [Fact]
    public void GrowthOfAllSevenFishIsAFailure() => Assert.False(Chesapeake("growth", "with_fish_1=1").Converged);

    [Fact]
    public void MortalityIsThatOfTheFormulas()
    {
        FitResult fit = Chesapeake("mortality");

        Assert.Equal(0.078472, fit.Value("Z"), 1e-6);
        Assert.Equal(0.067959, fit.Error("Z"), 1e-6);
        Assert.Equal(0.261266, fit.Value("hoenig_m"), 1e-6);
        Assert.Equal(0.176220, fit.Value("survival_m"), 1e-6);
        Assert.Equal(0.247041, Chesapeake("mortality", "share_surviving=0.015").Value("survival_m"), 1e-6);
    }

    [Fact]
    public void KimurasTestIsThatOfNestedLeastSquares()
    {
        using var folder = new ScratchFolder();
        string stem = Checkout.PathOf("models/chesapeake-sheepshead/kimura");
        folder.Run("scenarios", stem + ".tpl", stem + ".csv").Expect(0);
        CsvRow[] tests = folder.Table("comparison.csv");

        Assert.Equal(15.89538435, tests[1]["statistic"], 1e-5);
        AssertRelative(6.694177e-05, tests[1]["p_value"], 1e-4);
        Assert.Equal(60.48111749, tests[4]["statistic"], 1e-5);
        AssertRelative(4.639302e-13, tests[4]["p_value"], 1e-4);
    }

    [Theory]
    [InlineData("lognormal", 0.7904705123, 0.7245290672, 1.6537900213)]
    [InlineData("gamma", 0.7896673240, 0.6962459953, 1.7828539733)]
    public void DeltaIndicesAreThoseOfGlm(string family, params double[] index)
    {
        FitResult fit = Checkout.Model("data-preparation/delta-index.tpl").Fit(Settings("family=" + family));

        Assert.All((int[])[2001, 2005, 2010], (year, at) => Assert.Equal(index[at], fit.Value($"index[{year}]"), 5e-7));
        Assert.Equal(0.1184492520, fit.Value("year_effect[1,2001]"), 1e-7);
        Assert.Equal(0.2966965941, fit.Error("year_effect[1,2001]"), 1e-6);
    }

    [Theory]
    [InlineData(1, 2, 0.2392)]
    [InlineData(1, 3, 0.5004)]
    [InlineData(1, 8, 0.0195)]
    [InlineData(2, 3, 0.2074)]
    [InlineData(2, 8, 0.2303)]
    public void TheAgeLengthKeyIsTable17(int sex, int age, double share) => Assert.Equal(
        share,
        Checkout.Model("data-preparation/age-length-key.tpl").Fit(Settings($"sex={sex}")).Value($"key[14,{age}]"),
        5e-5);

    [Fact]
    public void LorenzenMortalityIsTable7()
    {
        FitResult fit = Checkout.Model("data-preparation/lorenzen.tpl").Fit();

        Assert.All(CsvRow.Read(Checkout.PathOf("models/louisiana-sheepshead/data/natural-mortality.csv")), row =>
        {
            Assert.Equal(row["female"], fit.Value($"M[1,{row.Text("age")}]"), 0.005);
            Assert.Equal(row["male"], fit.Value($"M[2,{row.Text("age")}]"), 0.005);
        });
    }

    private static FitResult Chesapeake(string model, params string[] settings) =>
        Checkout.Model($"chesapeake-sheepshead/{model}.tpl").Fit(Settings(settings));
}
