using AdModel.Cli.Dividing;
using AdModel.Tests.Workflows;

namespace AdModel.Tests.Cli;

/// <summary>However the work is divided or broken off, the replicates are the same.</summary>
public sealed class DividedWorkTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _model;

    public DividedWorkTests() => _model = KnownModels.Normal().SaveIn(_folder);

    private string Replicates => _folder.Read("out/replicates.csv");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("bootstrap")]
    [InlineData("jitter")]
    [InlineData("simulate")]
    public void AReplicateDependsOnTheSeedAndItsNumberAlone(string command)
    {
        _folder.Run(command, _model, "--replicates", "12", "--threads", "1").Expect(0);
        string few = Replicates;

        _folder.Run(command, _model, "--replicates", "30", "--threads", "2").Expect(0);
        Assert.StartsWith(few, Replicates, StringComparison.Ordinal);
    }

    [Fact]
    public void ALostShardIsNamedAndCanBeRunAlone()
    {
        Bootstrap().Expect(0);
        string whole = Replicates;
        Directory.Delete(_folder["out"], recursive: true);

        Array.ForEach(["3/3", "1/3"], shard => Bootstrap("--shard", shard).Expect(0));
        Assert.Contains(
            "--shard 2/3", Command.RunIn(_folder.Root, "merge", "out").Expect(2).Errors, StringComparison.Ordinal);
        Bootstrap("--shard", "2/3").Expect(0);
        Command.RunIn(_folder.Root, "merge", "out").Expect(0);

        Assert.Equal(whole, Replicates);
    }

    [Fact]
    public void ChainsInShardsGiveTheDrawsOfOneRun()
    {
        _folder.Run("mcmc", _model).Expect(0);
        string whole = _folder.Read("out/draws.csv");
        Directory.Delete(_folder["out"], recursive: true);

        Array.ForEach(["2/2", "1/2"], shard => _folder.Run("mcmc", _model, "--shard", shard).Expect(0));
        Command.RunIn(_folder.Root, "merge", "out").Expect(0);

        Assert.Equal(whole, _folder.Read("out/draws.csv"));
    }

    [Fact]
    public void ARunResumesFromWorkThatEndsInATornRecord()
    {
        Bootstrap().Expect(0);
        string whole = Replicates;
        Bootstrap("--shard", "1/2").Expect(0);
        string journal = Directory.GetFiles(_folder["out/unfinished"], "*", SearchOption.AllDirectories)
            .Single(path => !path.EndsWith(".json", StringComparison.Ordinal));
        File.WriteAllBytes(journal, File.ReadAllBytes(journal)[..^5]);

        Assert.Contains("9 replicates already done", Bootstrap().Expect(0).Errors, StringComparison.Ordinal);
        Assert.Equal(whole, Replicates);
        Assert.False(Directory.Exists(_folder["out/unfinished"]));
    }

    [Fact]
    public void WorkOnOtherInputsIsNotMixedIn()
    {
        Bootstrap("--set", "y[1]=3").Expect(0);
        string changed = Replicates;
        Bootstrap("--shard", "1/2").Expect(0);

        Assert.Contains("other inputs", Bootstrap("--set", "y[1]=3").Expect(0).Errors, StringComparison.Ordinal);
        Assert.Equal(changed, Replicates);
    }

    [Fact]
    public void TextInAJobScriptStaysText()
    {
        var plan = new WorkPlan(["bootstrap", "it's $(here).tpl"], "/a `b`\n#SBATCH", 3);
        var terminal = new AdModel.Cli.Terminal(TextWriter.Null, TextWriter.Null, [], default);

        string script = new SlurmArray(terminal, plan, _folder.Root).Script;

        Assert.StartsWith("#!/bin/sh\ncd '/a `b`\n#SBATCH' || exit 2\n", script, StringComparison.Ordinal);
        Assert.EndsWith(@" 'it'\''s $(here).tpl'" + "\n", script, StringComparison.Ordinal);
    }

    private Command Bootstrap(params string[] options) =>
        _folder.Run(["bootstrap", _model, "--replicates", "20", .. options]);
}
