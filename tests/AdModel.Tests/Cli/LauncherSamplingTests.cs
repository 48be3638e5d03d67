namespace AdModel.Tests.Cli;

/// <summary>
/// ADMB's flags for chains and profiles, on a posterior that is normal with mean 3 and deviation 0.5.
/// </summary>
public sealed class LauncherSamplingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public LauncherSamplingTests() => SmallModel.Of(
        """
        f = 2 * square(mu - 3);
        twice = 2 * mu;
        if (mceval_phase()) cout << setprecision(17) << mu << endl;
        """,
        "init_bounded_number mu(-10, 10)\n likeprof_number twice").SaveIn(_folder);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(4000, "-mcmc", "40000", "-mcsave", "10")]
    [InlineData(4000, "-mcmc", "4000", "-nuts", "-warmup", "200")]
    public void AChainIsSavedAndThenEvaluated(int count, params string[] flags)
    {
        Launch(flags);
        byte[] saved = File.ReadAllBytes(_folder["model.psv"]);
        double[] draws = [.. saved.Skip(4).Chunk(8).Select(bytes => BitConverter.ToDouble(bytes))];

        Assert.Equal((1, count), (BitConverter.ToInt32(saved), draws.Length));
        Assert.Equal(3, draws.Average(), 0.05);
        Assert.Equal(0.5, Math.Sqrt(draws.Average(draw => Math.Pow(draw - 3, 2))), 0.04);
        Assert.Equal(draws, Numbers(Launch("-mceval").Output));
    }

    [Fact]
    public void AProfileFileHasTheNormalLimits()
    {
        Launch("-lprof");
        string[] lines = _folder.Read("twice.plt").Split('\n');
        double[] limits = Numbers(lines[Array.IndexOf(lines, "Minimum width confidence limits:") + 3]);

        Assert.Equal(["twice:", "Profile likelihood"], lines[..2]);
        Assert.Equal([0.95, 4.04, 7.96], limits.Select(limit => Math.Round(limit, 2)));
    }

    [Fact]
    public void AProfileFileWithATailWithoutEndStopsAndSaysSo()
    {
        SmallModel.Of("f = 2 * (1 - exp(-square(a) / 4)); b = a;", "init_number a = 0.1\n  likeprof_number b")
            .SaveIn(_folder);

        Assert.Contains("the .plt of b ends at 10,", Launch("-lprof").Errors, StringComparison.Ordinal);
    }

    private Command Launch(params string[] flags) =>
        Command.RunIn(_folder.Root, ["launch", "model.tpl", "-display", "0", .. flags]).Expect(0);
}
