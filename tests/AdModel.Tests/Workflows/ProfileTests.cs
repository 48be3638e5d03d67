using System.Text.Json;

namespace AdModel.Tests.Workflows;

public sealed class ProfileTests : IDisposable
{
    /// <summary>R's qchisq(0.95, 1).</summary>
    private const double ChiSquare = 3.841458820694124;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheIntervalOfANormalMeanHasItsClosedForm()
    {
        JsonElement profile = Profile(KnownModels.Normal(), "mu");
        double half = Math.Sqrt(KnownModels.Squares / 10 * (Math.Exp(ChiSquare / 10) - 1));

        Assert.Equal(KnownModels.Mean - half, profile.Number("lower"), 1e-4);
        Assert.Equal(KnownModels.Mean + half, profile.Number("upper"), 1e-4);
    }

    [Fact]
    public void ADerivedVarianceCrossesTheLevelAtBothEnds()
    {
        JsonElement profile = Profile(KnownModels.Normal(), "variance");
        double[] ratios = [profile.Number("lower") / 4, profile.Number("upper") / 4];

        Assert.True(ratios[0] < 1 && ratios[1] > 1);
        Assert.All(ratios, ratio => Assert.Equal(ChiSquare, 10 * (Math.Log(ratio) + (1 / ratio) - 1), 1e-3));
    }

    [Fact]
    public void TheLevelCanBeChosenAndComponentsAddUp()
    {
        SmallModel model =
            SmallModel.Of("a ~ normal(x, 1); b ~ normal(x, 1);", "init_number x", "number a = 1\n number b = 3");

        Assert.Equal(2 + (1.644854 / Math.Sqrt(2)), Profile(model, "x", "--level", "0.9").Number("upper"), 1e-4);
        Assert.All(_folder.Table("profile.csv").Where(row => row.Text("component") == "a"), row =>
            Assert.Equal((Math.Pow(row["value"] - 1, 2) - 1) / 2, row["rise"], 1e-8));
    }

    [Fact]
    public void ASideThatNeverCrossesIsNull()
    {
        JsonElement profile =
            Profile(SmallModel.Of("k ~ binomial(10, p);", "init_bounded_number p(0, 1)", "int k = 0"), "p");

        Assert.Equal(JsonValueKind.Null, profile.GetProperty("lower").ValueKind);
        Assert.Equal(1 - Math.Exp(-ChiSquare / 20), profile.Number("upper"), 1e-5);
        Assert.Contains("profile-one-sided", _folder.Json("profile").WarningCodes());
    }

    [Fact]
    public void ABetterOptimumIsReportedAndSaved()
    {
        string model = SmallModel.Of("f = square(x * x - 1) + 0.3 * x;", "init_number x = 1").SaveIn(_folder);

        _folder.Run("profile", model, "--of", "x").Expect(1);

        Assert.Contains("better-optimum", _folder.Json("profile").WarningCodes());
        Assert.True(Model.Load(model).Fit(new FitOptions { PinFile = _folder["out/better.pin"] }).Value("x") < -1);
    }

    private JsonElement Profile(SmallModel model, string name, params string[] options)
    {
        _folder.Run(["profile", model.SaveIn(_folder), "--of", name, .. options]).Expect(0);
        return _folder.Json("profile").Entry("profiles", name);
    }
}
