using AdModel.Tests.Cli;
using AdModel.Tests.Workflows;

namespace AdModel.Tests.Results;

public sealed class ReportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Page => _folder.Read("out/report.html");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void FitWritesTheReportUnlessToldNotTo()
    {
        string model = KnownModels.Line().SaveIn(_folder);

        _folder.Run("fit", model).Expect(0);
        Assert.Contains("at_five", Page, StringComparison.Ordinal);

        _folder.Run("fit", model, "--no-report", "--set", "y[1]=0").Expect(0);
        Assert.False(File.Exists(_folder["out/report.html"]));
    }

    [Fact]
    public void EachLaterCommandAddsItsSection()
    {
        string model = KnownModels.Normal().SaveIn(_folder);
        _folder.Run("fit", model).Expect(0);

        foreach (string[] command in (string[][])[["mcmc"], ["profile", "--of", "mu"], ["bootstrap"], ["jitter"]])
        {
            int before = Page.Split("<h2").Length;
            _folder.Run([command[0], model, .. command[1..]]).Expect(0);
            Assert.Equal(before + 1, Page.Split("<h2").Length);
        }
    }

    [Fact]
    public void UsersTextStaysText()
    {
        SmallModel model = SmallModel.Of(
            """y ~ normal(a, 1) label("=1+1<script>x</script>");""",
            "init_number a",
            "vector y = {1, 2, 4}",
            """
            FINAL_SECTION
              plot_points("<img src=x>", y, y, "\"><b>");
              plot_axes("<img src=x>", "</svg><i>", "y");
            """);

        _folder.Run("fit", model.SaveIn(_folder)).Expect(0);

        Assert.Contains("&lt;script&gt;", Page, StringComparison.Ordinal);
        Assert.DoesNotMatch("<script|<img|\"><b>|</svg><i>", Page);
        Assert.StartsWith("'=1+1", _folder.Table("residuals.csv")[0].Text("label"), StringComparison.Ordinal);
    }

    [Fact]
    public void ResidualsOfANormalAreStandardised()
    {
        _folder.Run("fit", KnownModels.Normal().SaveIn(_folder)).Expect(0);

        Assert.Equal(
            [-1.5, 1.5, -0.5], _folder.Table("residuals.csv")[..3].Select(row => Math.Round(row["residual"], 7)));
    }

    [Fact]
    public void AFolderWithoutResultsIsRefused() =>
        Assert.Contains(
            "holds no results", Command.Run("report", _folder.Root).Expect(2).Errors, StringComparison.Ordinal);
}
