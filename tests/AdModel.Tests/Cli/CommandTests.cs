using System.Globalization;
using System.Text.Json;

namespace AdModel.Tests.Cli;

public sealed class CommandTests : IDisposable
{
    private const string Mean = """
        DATA_SECTION
          init_int n
          init_vector y(1, n)
        PARAMETER_SECTION
          init_number mu
          objective_function_value f
        PROCEDURE_SECTION
          f = 0.5 * norm2(y - mu);
        REPORT_SECTION
          report << "mu " << mu << endl;
        """;

    private readonly ScratchFolder _folder = new();
    private readonly string _model;

    public CommandTests()
    {
        _model = _folder.Write("mean.tpl", Mean);
        _folder.Write("mean.dat", "4\n1 2 3 6\n");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void FitWritesOurFilesAndAdmbsInAnyLocale()
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("de-DE");
        Command run = Command.Run("fit", _model, "--out", _folder["out"]).Expect(0);
        JsonElement mu = Command.ReadJson(_folder["out/fit.json"]).GetProperty("parameters")[0];

        Assert.Equal(3, mu.GetProperty("estimate").GetDouble(), 1e-12);
        Assert.Equal(0.5, CsvRow.Read(_folder["out/estimates.csv"])[0]["std_error"]);
        Assert.Matches(@"mu +3 +0\.5", run.Output);
        Assert.Equal("mu 3\n", _folder.Read("out/mean.rep"));
        Assert.Matches(@"1 +mu +3\.0000e\+00 5\.0000e-01", _folder.Read("out/mean.std"));
    }

    [Fact]
    public void EvalPrintsTheObjectiveAndGradient() => Assert.Equal(
        "{\"objective\":15,\"gradient\":[-8]}\n", Command.Run("eval", _model, "--set", "mu=1").Expect(0).Output);

    [Fact]
    public void CheckShowsWhereEachValueCameFrom() =>
        Assert.Matches(
            @"y +init_vector +1\.\.4 +\S*mean\.dat:2 +1 2 3 6", Command.Run("check", _model).Expect(0).Output);

    [Fact]
    public void AMistakeHasItsPlaceAndAHintAndLeavesEarlierResults()
    {
        Command.Run("fit", _model, "--out", _folder["out"]).Expect(0);
        SortedDictionary<string, string> before = _folder.Contents("out");
        _folder.Write("mean.tpl", Mean.Replace("norm2(", "nrom2(", StringComparison.Ordinal));

        Command run = Command.Run("fit", _model, "--out", _folder["out"]).Expect(2);

        Assert.Matches(@"mean\.tpl:8:13: error: .*\n.*nrom2.*\n +\^{5}\nhelp: did you mean 'norm2'\?", run.Errors);
        Assert.Equal(before, _folder.Contents("out"));
    }

    [Fact]
    public void AFitThatIsNotToBeTrustedIsWrittenAndExitsWith1()
    {
        _folder.Write("mean.tpl", Mean.Replace("0.5 * norm2(y - mu)", "exp(mu)", StringComparison.Ordinal));

        Command.Run("fit", _model, "--out", _folder["out"]).Expect(1);

        Assert.False(Command.ReadJson(_folder["out/fit.json"]).GetProperty("converged").GetBoolean());
    }

    [Fact]
    public void AnInterruptWritesNothing()
    {
        Command.Run(["fit", _model, "--out", _folder["out"]], new CancellationToken(canceled: true)).Expect(130);
        Assert.False(Directory.Exists(_folder["out"]));
    }

    [Theory]
    [InlineData("--sett", "unknown option '--sett'")]
    [InlineData("--phase=x", "--phase needs a whole number")]
    [InlineData("--fix=nu", "declares no 'nu'")]
    public void WrongArgumentsAreNamed(string argument, string message) =>
        Assert.Contains(message, Command.Run("fit", _model, argument).Expect(2).Errors, StringComparison.Ordinal);

    [Fact]
    public void EveryBundledModelStandsAlone() => Assert.All(AdModel.Cli.BundledModels.Names, name =>
    {
        Command.Run("new", name, _folder[name]).Expect(0);
        Assert.All(
            Directory.GetFiles(_folder[name], "*.tpl"), model => Command.Run("check", model, "--quiet").Expect(0));
    });

    [Fact]
    public void TheLauncherTakesAdmbsFlagsAndRefusesOthersByName()
    {
        _folder.Write("other.dat", "2 10 20");
        Command.RunIn(_folder.Root, "build", "mean.tpl").Expect(0);
        Command.RunIn(_folder.Root, "launch", "mean.tpl", "-ind", "other.dat", "-nohess", "-nox").Expect(0);

        Assert.Contains(" launch ", _folder.Read("mean"), StringComparison.Ordinal);
        Assert.EndsWith("# mu:\n15\n", _folder.Read("mean.par"), StringComparison.Ordinal);
        Assert.False(File.Exists(_folder["mean.std"]));
        Assert.Contains("-gh", Command.Run("launch", _model, "-gh", "5").Expect(2).Errors, StringComparison.Ordinal);
    }
}
