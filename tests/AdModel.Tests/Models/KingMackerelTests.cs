using System.Collections.Concurrent;
using AdModel.Results;

namespace AdModel.Tests.Models;

/// <summary>
/// The fits against Cass-Calay et al. (2008). Objectives with three decimals are those of an independent fit.
/// </summary>
public class KingMackerelTests
{
    private static readonly string Template = Checkout.PathOf("models/king-mackerel/model.tpl");
    private static readonly ConcurrentDictionary<string, FitResult> Fits = [];

    private static readonly string[] Policies =
        ["f30", "f40", "f_current", "f_max", "65pct_f30", "75pct_f30", "85pct_f30"];

    [Theory]
    [InlineData("atlantic-continuity", -33.210, 0.03, 0.1)]
    [InlineData("gulf-continuity", -43.345, 0.05, 0.05)]
    [InlineData("atlantic-base", -29.556, 0.03, 0.03)]
    [InlineData("gulf-base", -35.518, 0.05, 0.05)]
    public void TheLikelihoodsArePublishedOnes(string run, double independent, double tolerance, double forIndices)
    {
        FitResult fit = Fit(run);
        var statistics =
            Published("fit-statistics", run).ToDictionary(row => row.Text("statistic"), row => row["value"]);

        Assert.True(fit.Trusted);
        Assert.Equal(independent, fit.Objective, 0.0005);
        Assert.Equal(statistics["objective"], fit.Objective, tolerance);
        Assert.Equal(statistics["objective_with_constants"], fit.Value("objective_with_constants"), tolerance);
        Assert.Equal(
            -statistics["constraint_log_likelihood"],
            fit.Components.SingleOrDefault(part => part.Name == "vulnerability").Value,
            tolerance);
        Assert.All(Published("index-log-likelihoods", run), row =>
            Assert.Equal(-row["log_likelihood"], fit.Component(row.Text("index")), forIndices));
    }

    [Theory]
    [InlineData("atlantic-continuity", 0.02, 0.015, 0.04)]
    [InlineData("gulf-continuity", 0.03, 0.01, 0.015)]
    public void TheContinuityRunsGiveTables14To18(string run, double forSelectivity, double forSsb, double forLimits)
    {
        FitResult fit = Fit(run);
        var limits =
            Published("benchmarks-continuity", run).ToDictionary(row => row.Text("measure"), row => row["value"]);

        Assert.All(Published("terminal-f-continuity", run).Where(row => row.Text("meaning") == "f"), row =>
            Assert.Equal(row["value"], fit.Value($"terminal_f[{row.Text("age")}]"), 0.004));
        Assert.All(Published("selectivity-continuity", run), row =>
            Assert.Equal(row["selectivity"], Selectivity(fit, row)[(int)row["year"] - 1981], forSelectivity));
        AssertRelative(limits["ssb_2006"], fit.Value("ssb_2006"), forSsb);
        Assert.Equal(limits["mfmt"], fit.Value("f_30"), 0.01);
        AssertRelative(limits["msst"], fit.Value("msst"), forLimits);
        AssertRelative(limits["msy_lb"], fit.Value("yield_30_lb"), forLimits);
    }

    [Theory]
    [InlineData("atlantic-base", 0.005)]
    [InlineData("gulf-base", 0.01)]
    public void TheBaseRunsGiveTables33To39(string run, double forSsb)
    {
        FitResult fit = Fit(run);
        double[][] numbers = fit.Reported("numbers at age");
        ILookup<string, CsvRow> estimates = Published("estimates-base", run).ToLookup(row => row.Text("quantity"));

        Assert.All(estimates["n_2007"], row =>
            AssertRelative(row["mle"], fit.Value($"next_numbers[{row.Text("age")}]"), 0.02));
        Assert.All(estimates["f_2006"], row =>
            AssertRelative(row["mle"], fit.Value($"terminal_f[{row.Text("age")}]"), 0.02));
        Assert.All(estimates["q"], (row, at) => AssertRelative(row["mle"], fit.Value($"catchability[{at + 1}]"), 0.01));
        Assert.All(Published("numbers-at-age", run).Where(row => row.Text("numbers") != ""), row =>
            AssertRelative(row["numbers"], numbers[(int)row["year"] - 1981][(int)row["age"]], 0.02));
        Assert.All(Published("selectivity-base", run), row =>
            Assert.Equal(row["selectivity"], Selectivity(fit, row).Max(), 0.005));
        Assert.All(Published("ssb", run), row =>
            AssertRelative(row["ssb"], Patched(run, row).Value($"ssb[{row.Text("year")}]"), forSsb));
        Assert.All(Published("apical-f", run), row =>
            Assert.Equal(row["apical_f"], Patched(run, row).Value($"apical_f[{row.Text("year")}]"), 0.01));
    }

    [Theory]
    [InlineData("atlantic-base", 0.02)]
    [InlineData("gulf-base", 0.03)]
    public void BenchmarksAndProjectionsAreThoseOfTables42To46(string run, double tolerance)
    {
        Assert.Equal(Benchmark(run, "base", "f_f30"), Fit(run).Value("f_30"), 0.01);
        Assert.Equal(Benchmark(run, "base_patch", "f_f30"), Fit(run, "patch=1").Value("f_30"), 0.01);
        AssertRelative(Benchmark(run, "base", "ssb_f30"), Fit(run).Value("ssb_30"), 0.015);
        AssertRelative(Benchmark(run, "base", "yield_lb_f30"), Fit(run).Value("yield_30_lb"), 0.015);
        Assert.All(Published("projections", run).Where(row => row["year"] > 2006 && row.Text("value") != ""), row =>
        {
            (string name, int policy) =
                (row.Text("quantity").Split('_')[0], Policies.IndexOf(row.Text("scenario")) + 1);
            string label = name == "apical" ? $"future_f[{policy}]" : $"future_{name}[{policy},{row.Text("year")}]";
            AssertRelative(row["value"], Patched(run, row).Value(label), tolerance);
        });
    }

    [Theory]
    [InlineData("atlantic-base", "equal", "equal_weights", 0.01)]
    [InlineData("atlantic-base", "estimated", "estimated_variance", 0.06)]
    [InlineData("gulf-base", "equal", "equal_weights", 0.07)]
    [InlineData("gulf-base", "estimated", "estimated_variance", 0.06)]
    public void TheWeightingSensitivitiesArePublishedOnes(string run, string variance, string name, double tolerance) =>
        AssertRelative(
            Benchmark(run, name, "ssb_2006"), Fit(run, "patch=1", "variance=" + variance).Value("ssb_2006"), tolerance);

    [Theory]
    [InlineData("atlantic-base", 7)]
    [InlineData("gulf-base", 8)]
    public void TheBootstrapGivesThePublishedSpreadAndStatus(string run, double points)
    {
        using var folder = new ScratchFolder();
        folder.Run("bootstrap", Template, "--set", "run=" + run, "--method", "residuals").Expect(0);
        var summary = folder.Table("bootstrap.csv").ToDictionary(row => row.Text("name") + row.Text("index"));
        CsvRow status = Published("status-probabilities", run)[0];

        Assert.Equal(status["overfished_percent"], 100 * summary["overfished"]["mean"], points);
        Assert.Equal(status["overfishing_percent"], 100 * summary["overfishing"]["mean"], points);
        Assert.All(Published("estimates-base", run).Where(row => row.Text("quantity") != "q"), row =>
        {
            CsvRow ours = summary[(row.Text("quantity") == "f_2006" ? "terminal_f" : "next_numbers") + row.Text("age")];
            AssertRelative(row["bootstrap_mean"], ours["mean"], 0.15);
            AssertRelative(row["cv_percent"], 100 * ours["cv"], 0.25);
        });
    }

    [Theory]
    [InlineData("gulf-base", "20", "0.2", -36.39)]
    [InlineData("gulf-continuity", "40", "0.4", -43.76)]
    public void JitterShowsThatTheGulfFitsAreLocalMinima(string run, string count, string scale, double lowestKnown)
    {
        using var folder = new ScratchFolder();
        folder.Run("jitter", Template, "--set", "run=" + run, "--replicates", count, "--scale", scale).Expect(1);

        Assert.Contains("better-optimum", folder.Json("jitter").WarningCodes());
        Assert.InRange(folder.Table("optima.csv")[0]["objective"], lowestKnown - 0.1, lowestKnown + 0.005);
    }

    [Theory]
    [InlineData("overlap")]
    [InlineData("diffusion")]
    public void TwoStocksGiveBackTheirMixingAndReduceToOneStockEach(string movement)
    {
        Model model = Checkout.Model("king-mackerel/mixing.tpl");
        FitResult exact = model.Fit(Settings("movement=" + movement, "noise=0"));
        FitResult separate = model.Fit(Settings("movement=none", "true_mixing=0", "mixing=0"));
        FitResult unmixed = model.Fit(
            Settings("movement=" + movement, "true_mixing=0") with
            {
                Fix =
                new Dictionary<string, double?> { ["mixing"] = 0 }
            });

        Assert.Equal(0.1, exact.Value("mixing"), 1e-6);
        Assert.InRange(exact.Value("largest_f_error"), 0, 1e-5);
        Assert.Equal(separate.Objective, unmixed.Objective, 1e-7);
        AssertRelative(separate.Value("abundance[2,20]"), unmixed.Value("abundance[2,20]"), 1e-6);
    }

    private static FitResult Fit(string run, params string[] settings) => Fits.GetOrAdd(
        run + string.Concat(settings), _ => Model.Load(Template).Fit(Settings(["run=" + run, .. settings])));

    private static FitResult Patched(string run, CsvRow row) =>
        row["recruitment_patch"] == 1 ? Fit(run, "patch=1") : Fit(run);

    /// <summary>By year. The last column of the report is age 11.</summary>
    private static double[] Selectivity(FitResult fit, CsvRow row) =>
        [.. fit.Reported("selectivity of " + row.Text("index")).Select(year => year[^(12 - (int)row["age"])])];

    private static double Benchmark(string run, string name, string measure) => Published("benchmarks-base", run)
        .Single(row => row.Text("case") == name && row.Text("measure") == measure)["value"];

    private static CsvRow[] Published(string table, string run)
    {
        CsvRow[] all = CsvRow.Read(Checkout.PathOf($"models/king-mackerel/published/{table}.csv"));
        CsvRow[] rows = [.. all.Where(row => row.Text("run") == run)];
        Assert.NotEmpty(rows);
        return rows;
    }
}
