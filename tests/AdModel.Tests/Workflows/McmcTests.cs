using System.Text.Json;
using AdModel.Tests.Cli;

namespace AdModel.Tests.Workflows;

/// <summary>Draws against posteriors with closed forms (Gelman et al. 2013, chapters 2, 3 and 5).</summary>
public sealed class McmcTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ANormalSampleHasAStudentMeanAndAnInverseGammaVariance()
    {
        JsonElement result = Sample(KnownModels.Normal());

        AssertMoments(result, "mu", KnownModels.Mean, Math.Sqrt(KnownModels.Squares / 10 / 7));
        AssertMean(result, "variance", KnownModels.Squares / 7);
        Assert.Equal(5 + (2.262157 * Math.Sqrt(40.0 / 90)), result.Entry("summary", "mu").Number("q97.5"), 0.12);
    }

    [Theory]
    [InlineData(3, 10, 2, 5)]
    [InlineData(0, 10, 1, 1)]
    public void BoundsGetTheirJacobianEvenWithTheModeOnOne(int successes, int trials, int first, int second)
    {
        (double a, double b) = (first + successes, second + trials - successes);
        JsonElement result = Sample(SmallModel.Of(
            $"k ~ binomial({trials}, p); p ~ beta({first}, {second});", "init_bounded_number p(0, 1)",
            $"int k = {successes}"));

        AssertMoments(result, "p", a / (a + b), Math.Sqrt(a * b / (a + b + 1)) / (a + b));
    }

    [Fact]
    public void EveryDrawOfADevVectorSumsToZero()
    {
        JsonElement result = Sample(SmallModel.Of(
            "y ~ normal(d, 1);", "init_bounded_dev_vector d(1, 3, -20, 20)", "vector y = {4, 1, 1}"));

        AssertMoments(result, "d", 2, Math.Sqrt(2.0 / 3));
        Assert.All(_folder.Table("draws.csv"), draw =>
            Assert.Equal(0, draw["d[1]"] + draw["d[2]"] + draw["d[3]"], 1e-12));
    }

    [Fact]
    public void RandomEffectsAreSampledWithTheRest()
    {
        JsonElement result = Sample(SmallModel.Of(
            "u ~ normal(mu, 1); y ~ normal(u, 1);", "init_number mu\n random_effects_vector u(1, 4)",
            "vector y = {5, 1, 2, 0}"));

        AssertMoments(result, "mu", 2, Math.Sqrt(0.5));
        AssertMoments(result, "u", 3.5, Math.Sqrt(0.5 + 0.125));
    }

    [Fact]
    public void ABranchOnAParameterIsRightInEveryLane()
    {
        // Two halves of normals, with standard deviations 1 and 3. The loop makes the branch a guard.
        JsonElement result = Sample(SmallModel.Of(
            "int side = 0; while (side < 1 && x > 0) side++; f = square(x / (1 + 2 * side)) / 2;",
            "init_number x = 1"));

        AssertMoments(result, "x", 2 * Math.Sqrt(2 / Math.PI), Math.Sqrt((4 * (1 - (2 / Math.PI))) + 3));
    }

    [Fact]
    public void TheDrawsDependOnTheSeedAndNotOnThreadsOrShards()
    {
        string model = KnownModels.Normal().SaveIn(_folder);
        string Draws(params string[] options)
        {
            _folder.Run(["mcmc", model, "--draws", "100", "--chains", "3", .. options]);
            return options.Contains("--shard") ? "" : _folder.Read("out/draws.csv");
        }

        string one = Draws("--threads", "1");
        Assert.Equal(one, Draws("--threads", "2"));
        Assert.NotEqual(one, Draws("--seed", "2"));
        Array.ForEach(["2/2", "1/2"], shard => Draws("--shard", shard));
        Command.RunIn(_folder.Root, "merge", "out");
        Assert.Equal(one, _folder.Read("out/draws.csv"));
    }

    [Fact]
    public void AnImproperPosteriorIsNamedAndExitsWith1()
    {
        string model =
            SmallModel.Of("f = square(a + b - 1) + square(c);", "init_number a\n init_number b\n init_number c")
            .SaveIn(_folder);

        Command run = _folder.Run("mcmc", model, "--draws", "200", "--warmup", "100", "--max-depth", "5").Expect(1);

        Assert.Matches("the chains disagree.* about a, b\n", run.Errors);
    }

    [Fact]
    public void AFunnelsDivergencesAreCounted()
    {
        string model =
            SmallModel.Of("v ~ normal(0, 3); x ~ normal(0, exp(v));", "init_number v\n init_vector x(1, 5) = 1")
            .SaveIn(_folder);

        _folder.Run("mcmc", model, "--target-acceptance", "0.6").Expect(1);

        Assert.Contains("divergences", _folder.Json("mcmc").WarningCodes());
        Assert.Equal(
            _folder.Table("sampler.csv").Sum(draw => draw["divergent__"]), _folder.Json("mcmc").Number("divergences"));
    }

    [Fact]
    public void AnInterruptKeepsTheDrawsSoFar()
    {
        using var interrupt = new CancellationTokenSource();
        string[] arguments =
            ["mcmc", KnownModels.Line().SaveIn(_folder), "--draws", "20000000", "--warmup", "50", "--out",
                _folder["out"]];
        using var errors = new WatchedWriter("% done", interrupt.Cancel);

        var status =
            AdModel.Cli.Program.Run(new AdModel.Cli.Terminal(TextWriter.Null, errors, arguments, interrupt.Token));

        Assert.Equal(130, (int)status);
        Assert.Contains("interrupted", _folder.Json("mcmc").WarningCodes());
        Assert.Equal(4 * _folder.Json("mcmc").Number("draws") + 1, File.ReadLines(_folder["out/draws.csv"]).Count());
    }

    private static void AssertMean(JsonElement result, string name, double mean)
    {
        JsonElement entry = result.Entry("summary", name);
        Assert.Equal(mean, entry.Number("mean"), 4 * entry.Number("sd") / Math.Sqrt(entry.Number("ess_bulk")));
    }

    private static void AssertMoments(JsonElement result, string name, double mean, double deviation)
    {
        AssertMean(result, name, mean);
        AssertRelative(deviation, result.Entry("summary", name).Number("sd"), 0.05);
    }

    private JsonElement Sample(SmallModel model)
    {
        _folder.Run("mcmc", model.SaveIn(_folder), "--draws", "4000", "--target-acceptance", "0.9").Expect(0);
        return _folder.Json("mcmc");
    }

    private sealed class WatchedWriter(string awaited, Action act) : StringWriter
    {
        public override void Write(string? value)
        {
            if (value?.Contains(awaited, StringComparison.Ordinal) == true)
            {
                act();
            }
        }
    }
}
