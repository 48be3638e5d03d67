using System.Text.Json;
using AdModel.Tests.Cli;

namespace AdModel.Tests.Workflows;

/// <summary>Many fits against theory. A standard deviation from 2,000 replicates is good to 1.6%.</summary>
public sealed class ReplicateTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheParametricBootstrapOfALineHasItsKnownErrors()
    {
        JsonElement result = Run("bootstrap", KnownModels.Line(), "--replicates", "2000");
        JsonElement derived = result.Entry("summary", "at_five");
        double error = 2 * Math.Sqrt((1.0 / 7) + (25.0 / 28));

        AssertRelative(2 / Math.Sqrt(7), result.Entry("summary", "a").Number("sd"), 0.05);
        AssertRelative(2 / Math.Sqrt(28), result.Entry("summary", "b").Number("sd"), 0.05);
        AssertRelative(error, derived.Number("sd"), 0.05);
        Assert.Equal(derived.Number("estimate") + (1.96 * error), derived.Number("q97.5"), 0.2 * error);
    }

    [Theory]
    [InlineData("parametric")]
    [InlineData("residuals")]
    public void TheBootstrapFindsTheBiasOfAVariance(string method)
    {
        JsonElement result = Run("bootstrap", KnownModels.Normal(), "--replicates", "2000", "--method", method);

        AssertRelative(Math.Sqrt(0.4), result.Entry("summary", "mu").Number("sd"), 0.05);
        Assert.Equal(-0.4, result.Entry("summary", "variance").Number("bias"), 0.12);
    }

    [Fact]
    public void ResidualsStayWithinTheirLabel()
    {
        SmallModel model = SmallModel.Of(
            "near ~ normal(a, 1); far ~ normal(b, 1);", "init_number a\n init_number b",
            "vector near = {-1, 1}\n vector far = {-9, 9}");

        Run("bootstrap", model, "--replicates", "50", "--method", "residuals");

        Assert.Equal([-1, 0, 1], Distinct("a"));
        Assert.Equal([-9, 0, 9], Distinct("b"));

        IEnumerable<double> Distinct(string name) =>
            _folder.Table("replicates.csv").Select(row => Math.Round(row[name], 6) + 0).Distinct().Order();
    }

    [Fact]
    public void TheSelfTestHasTheCoverageOfTheory()
    {
        JsonElement exact = Run("simulate", KnownModels.Line(), "--replicates", "2000").Entry("summary", "at_five");
        JsonElement student = Run("simulate", KnownModels.Normal(), "--replicates", "2000").Entry("summary", "mu");

        Assert.Equal(0.95, exact.Number("coverage"), 0.015);
        Assert.Equal(0, exact.Number("bias"), 3 * exact.Number("bias_error"));

        // 2 * pt(1.96 * sqrt(0.9), 9) - 1, since the estimated variance divides by n.
        Assert.Equal(0.9041, student.Number("coverage"), 0.02);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 5)]
    public void RandomEffectsAreRedrawnOnRequest(bool redraws, double variance)
    {
        SmallModel model = SmallModel.Of(
            "u ~ normal(mu, 2); y ~ normal(u, 1);", "init_number mu\n random_effects_vector u(1, 4)",
            "vector y = {5, 1, 2, 0}");

        JsonElement result = Run("simulate", model, ["--replicates", "2000", .. redraws ? ["--redraw"] : (string[])[]]);

        AssertRelative(Math.Sqrt(variance / 4), result.Entry("summary", "mu").Number("sd"), 0.05);
    }

    [Fact]
    public void JitterCountsTheOptimaAndSavesTheBest()
    {
        string model = SmallModel.Of("f = square(x * x - 1) + 0.3 * x;", "init_number x = 0.5").SaveIn(_folder);

        _folder.Run("jitter", model, "--replicates", "30", "--scale", "1").Expect(1);
        CsvRow[] optima = _folder.Table("optima.csv");

        // The outer roots of 4 x^3 - 4 x + 0.3.
        Assert.Equal([-1.0356, 0.9601], optima.Select(optimum => Math.Round(optimum["x"], 4)));
        Assert.Equal(30, optima.Sum(optimum => optimum["count"]));
        Assert.Contains("\n-1.0355", _folder.Read("out/best.pin"), StringComparison.Ordinal);
    }

    [Fact]
    public void MohnsRhoIsTheMeanRelativeDifference()
    {
        SmallModel model = SmallModel.Of(
            "f = norm2(y(1, last) - mu); level = mu;",
            "init_number mu\n sdreport_vector level(1, last)",
            "init_int last\n init_vector y(1, 4)").With("model.dat", "4  1 2 3 10");

        JsonElement result = Run("retro", model, "--last-year", "last", "--peels", "2");

        Assert.Equal((((2.0 / 4) - 1) + ((1.5 / 4) - 1)) / 2, result.Entry("rho", "level").Number("rho"), 1e-9);
    }

    [Fact]
    public void ScenariosSetFixAndReweight()
    {
        string table = _folder.Write(
            "runs.csv", "scenario,nested_in,fix mu,n,weight y\nfree,,,,\nfour,free,4,,\nshort,,,4,\nheavy,,,,2\n");
        double least = 5 * (Math.Log(2 * Math.PI * 4) + 1);

        Run("scenarios", KnownModels.Normal(), table);
        CsvRow[] rows = _folder.Table("comparison.csv");

        Assert.Equal((2 * least) + 4, rows[0]["aic"], 1e-8);
        Assert.Equal((2 * least) + 4 + (12.0 / 7), rows[0]["aicc"], 1e-8);
        Assert.Equal((2 * least) + (2 * Math.Log(10)), rows[0]["bic"], 1e-8);
        Assert.Equal(10 * Math.Log(5.0 / 4), rows[1]["statistic"], 1e-8);
        Assert.Equal(0.135228, rows[1]["p_value"], 1e-5);
        Assert.Equal(5, rows[2]["variance"], 1e-7);
        Assert.Equal(2 * least, rows[3]["objective"], 1e-8);
    }

    [Fact]
    public void ProjectionsAddTheirOwnNoiseToThatOfEachReplicate()
    {
        SmallModel model =
            KnownModels.Normal("projected_number next", rest: "PROJECTION_SECTION\n next = random_normal(mu, 1);");

        AssertRelative(1, Run("project", model, "--replicates", "2000").Entry("summary", "next").Number("sd"), 0.05);
        AssertRelative(
            Math.Sqrt(1.4), Run("bootstrap", model, "--replicates", "2000").Entry("summary", "next").Number("sd"),
            0.05);
        AssertRelative(Math.Sqrt(1 + (4.0 / 7)), Run("mcmc", model).Entry("summary", "next").Number("sd"), 0.05);
    }

    [Fact]
    public void FailedReplicatesAreCountedAndListed()
    {
        // A count of zero, which has the chance exp(-1), leaves the log mean without an optimum.
        string model = SmallModel.Of("k ~ poisson(exp(x));", "init_number x", "int k = 1").SaveIn(_folder);

        _folder.Run("bootstrap", model, "--replicates", "200").Expect(1);
        JsonElement result = _folder.Json("bootstrap");

        Assert.Equal(200 / Math.E, result.Number("failed"), 21.0);
        Assert.Equal(result.Number("failed"), result.GetProperty("failures").GetArrayLength());
        Assert.Equal(
            result.Number("failed"), _folder.Table("replicates.csv").Count(row => row.Text("objective") == "NA"));
    }

    [Theory]
    [InlineData("bootstrap")]
    [InlineData("simulate")]
    public void ACommandThatNeedsObservationsSaysSo(string command)
    {
        Command run = _folder.Run(command, SmallModel.Of("f = square(x);", "init_number x").SaveIn(_folder)).Expect(2);

        Assert.Contains("~ statements", run.Errors, StringComparison.Ordinal);
    }

    private JsonElement Run(string command, SmallModel model, params string[] options)
    {
        _folder.Run([command, model.SaveIn(_folder), .. options]).Expect(0);
        return _folder.Json(command);
    }
}
