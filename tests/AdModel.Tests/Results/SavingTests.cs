using System.Text.Json;
using AdModel.Results;

namespace AdModel.Tests.Results;

public sealed class SavingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Out => _folder["out"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void WritesTheSummaryAndTidyTables()
    {
        SampleFit.Create().Save(Out);

        JsonElement fit = JsonDocument.Parse(_folder.Read("out/fit.json")).RootElement;
        Assert.Equal((1, 12.25), (fit.GetProperty("format").GetInt32(), fit.GetProperty("objective").GetDouble()));
        Assert.Equal(
            """{"name":"b","index":[1982],"estimate":4,"std_error":null,"at_bound":true,"random":false}""",
            string.Concat(fit.GetProperty("parameters")[2].GetRawText().Split()));
        Assert.Equal(
            """
            name,index,kind,estimate,std_error,lower_bound,upper_bound,at_bound
            "a",,parameter,1.5,2,NA,NA,FALSE
            "b",1981,parameter,1,1,0,4,FALSE
            "b",1982,parameter,4,NA,0,4,TRUE
            "total","1,2",derived,2.5E-120,1.7320508075688772,NA,NA,FALSE

            """,
            _folder.Read("out/estimates.csv"));
        Assert.Equal(
            ["name,\"a\",\"b[1981]\",\"b[1982]\",\"total[1,2]\"", "\"a\",4,-1,NA,3"],
            _folder.Read("out/covariance.csv").Split('\n')[..2]);
    }

    [Theory]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData(" @x", "\"' @x\"")]
    [InlineData("a \"b\", c", "\"a \"\"b\"\", c\"")]
    public void TextInACellStaysText(string text, string expected) => Assert.Equal(
        expected, System.Text.Encoding.UTF8.GetString(OutputFile.Text("t", csv => csv.TextCell(text)).ToBytes()));

    [Fact]
    public void StaleResultsGoAndTheUsersFilesStay()
    {
        _folder.Write("out/notes.txt", "mine");
        _folder.Write("out/estimates.csv", "also mine");
        SampleFit.Create(true, ("old.rep", "1")).Save(Out);
        _folder.Write("out/m.cor", "edited");

        SampleFit.Create(withErrors: false).Save(Out);

        Assert.Equal(
            [
                "admodel.hes", "estimates.csv", "fit.json", "m.b01", "m.bar", "m.eva", "m.p01", "m.par", "notes.txt",
                "superseded/1/estimates.csv", "superseded/2/m.cor",
            ],
            _folder.Contents("out").Keys);
        Assert.Equal("also mine", _folder.Read("out/superseded/1/estimates.csv"));
    }

    [Theory]
    [InlineData("same", "", "draws.csv")]
    [InlineData("changed", "", "superseded/1/draws.csv")]
    [InlineData("same", "--fix a", "superseded/1/draws.csv")]
    public void OtherCommandsResultsStayOnlyIfTheyHadTheSameInputs(string hash, string setting, string place)
    {
        var sampling = new ResultFolder(Out, "mcmc", new([("m.tpl", "model"), ("m.dat", "same")]), _ => { });
        sampling.Save([OutputFile.Text("draws.csv", csv => csv.Write("draws"))], _ => { }, default);
        FitResult fit = SampleFit.Create();
        fit.Provenance = new([("m.tpl", "model"), ("m.dat", hash)]) { Settings = setting == "" ? [] : [setting] };

        fit.Save(Out);

        Assert.Equal([place], _folder.Contents("out").Where(file => file.Value == "draws").Select(file => file.Key));
    }

    [Fact]
    public void AFailureWhileRenamingIsUndone()
    {
        SampleFit.Create().Save(Out);
        _folder.Write("out/m.rep/in-the-way", "");
        var before = _folder.Contents("out");

        var failure = Assert.Throws<ModelException>(() => SampleFit.Create(false, ("m.rep", "new")).Save(Out));

        Assert.Equal("cannot-write", failure.Diagnostics[0].Code);
        Assert.Equal(before, _folder.Contents("out"));
    }

    [Fact]
    public void AnInterruptWhileWritingLeavesNoTrace()
    {
        using var interrupt = new CancellationTokenSource();
        var results = new ResultFolder(Out, "fit", new([]), _ => { });
        OutputFile[] files = [new("first", _ => interrupt.Cancel())];

        Assert.Throws<OperationCanceledException>(() => results.Save(files, _ => { }, interrupt.Token));

        Assert.False(Path.Exists(Out));
    }

    [Fact]
    public void AnInputIsNeverReplaced()
    {
        FitResult fit = SampleFit.Create(true, ("m.dat", "new"));
        fit.Provenance = new([(_folder.Write("m.dat", "data"), "hash")]);

        var failure = Assert.Throws<ModelException>(() => fit.Save(_folder.Root));

        Assert.Equal("would-replace-input", failure.Diagnostics[0].Code);
        Assert.Equal([new("m.dat", "data")], _folder.Contents());
    }

    [Fact]
    public void ARestartKeepsTheParItStartedFrom()
    {
        SampleFit.Create().Save(Out);
        FitResult restart = SampleFit.Create();
        restart.Provenance = new([(_folder["out/m.par"], "hash")]);

        restart.Save(Out);

        Assert.Equal(_folder.Read("out/m.par"), _folder.Read("out/superseded/1/m.par"));
    }

    [Theory]
    [InlineData("../up.txt", "out/up.txt")]
    [InlineData("C:/runs/a.txt", "out/a.txt")]
    [InlineData("tables/a.txt", "out/tables/a.txt")]
    [InlineData("FIT.json", "out/model-FIT.json")]
    [InlineData("estimates.csv/a", "out/model-estimates.csv/a")]
    [InlineData("m.std", "out/m.std")]
    public void AModelsFilesStayInTheFolder(string name, string place)
    {
        SampleFit.Create(true, (name, "from the model")).Save(Out);

        Assert.Equal(place, Assert.Single(_folder.Contents(), file => file.Value == "from the model").Key);
    }
}
