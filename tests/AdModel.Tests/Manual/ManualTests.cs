using System.Text.RegularExpressions;
using AdModel.Tests.Cli;
using AdModel.Tracing.Library;

namespace AdModel.Tests.Manual;

/// <summary>Each page is followed as a reader would, in a folder that starts with the tutorial's files.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public ManualTests() => Example.On("docs/tutorial.md").Where(block => block.FileName.Length > 0).ToList()
        .ForEach(block => _folder.Write(block.FileName, block.Text));

    public static TheoryData<string> PagesWithExamples => [.. Pages.Where(page => Example.On(page).Any())];

    private static string[] Pages =>
    [
        "README.md",
        .. Directory.GetFiles(Checkout.PathOf("docs"), "*.md").Select(path => "docs/" + Path.GetFileName(path)),
    ];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(PagesWithExamples))]
    public void TheExamplesRun(string page)
    {
        string printed = "";
        foreach (Example block in Example.On(page))
        {
            if (block.FileName.Length > 0)
            {
                _folder.Write(block.FileName, block.Text);
            }
            else if (block.Language == "sh")
            {
                printed = string.Concat(block.Lines.Select(Run));
            }
            else if (block.Language is "text" or "csharp")
            {
                string source = block.Language == "text"
                    ? printed
                    : Example.Read("tests/AdModel.Tests/Manual/ManualTests.cs");
                Assert.All(block.Lines, line => Assert.Contains(line, source, StringComparison.Ordinal));
            }
            else
            {
                // R is not a part of the SDK, so .ci/r-loader runs this one.
                Assert.Equal(("docs/results.md", "r"), (page, block.Language));
            }
        }
    }

    /// <summary>The manual's C# must be found here, line for line.</summary>
    [Fact]
    public void TheLibraryFitsAndSaves()
    {
        (string path, string folder) = (_folder["albacore.tpl"], _folder["out"]);

        FitResult fit = Model.Load(path).Fit(new FitOptions { Fix = new Dictionary<string, double?> { ["r"] = 0.3 } });
        Estimate msy = fit.Parameters.Single(parameter => parameter.Name == "msy");
        fit.Save(folder);

        AssertRelative(4 * msy.Value / 0.3, _folder.Json("fit").Entry("derived", "K").Number("estimate"), 1e-12);
    }

    [Fact]
    public void EveryBuiltinIsInTheReference()
    {
        (BuiltinTable table, string reference) =
            (BuiltinTable.Shared, Example.Read("docs/functions.md") + Example.Read("docs/distributions.md"));

        Assert.Equal([], table.Functions.Keys.Concat(table.Methods.Keys).Concat(table.Distributions.Keys)
            .Where(name => !name.Contains(':', StringComparison.Ordinal) && !Regex.IsMatch(reference, $"`{name}[`(]")));
    }

    [Fact]
    public void EveryLinkLeadsSomewhere() => Assert.Equal(
        [],
        from page in Pages
        from link in Link().Matches(Example.Read(page))
        let file = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
        where !Path.Exists(Checkout.PathOf(file))
            || (link.Groups[2].Success && !Anchors(file).Contains(link.Groups[2].Value))
        select $"{page}: {link}");

    private static IEnumerable<string> Anchors(string page) =>
        from line in Example.Read(page).Split('\n')
        where line.StartsWith('#')
        select string.Concat(line.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-')
            .Where(letter => char.IsLetterOrDigit(letter) || letter == '-'));

    [GeneratedRegex(@"\]\((?!https:)([^)#]*)(?:#([^)]*))?\)")]
    private static partial Regex Link();

    private string Run(string line)
    {
        (string[] words, int status) = Example.Parse(line);
        Command run = words switch
        {
            ["admodel", .. var arguments] => Command.RunIn(_folder.Root, arguments),
            [['.', '/', .. var name], .. var flags] => Command.Launch(_folder.Root, name, flags),
            ["dotnet", "run", "--project", "src/AdModel.Cli", .., "--", var command, var model] =>
                _folder.Run(command, Checkout.PathOf(model)),
            ["dotnet", "test", ..] => new Command(0, "This is the command that is running.", ""),
            _ => throw new InvalidOperationException($"no test runs '{line}'"),
        };
        return run.Expect(status).Output + run.Errors;
    }
}
