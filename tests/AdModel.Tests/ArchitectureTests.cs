using System.Text.RegularExpressions;

namespace AdModel.Tests;

/// <summary>Holds the source to the shape that docs/architecture.md describes.</summary>
public partial class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Diagnostics"] = [],
        ["Autodiff"] = [],
        ["Sparse"] = [],
        ["Randomness"] = [],
        ["Language"] = ["Diagnostics"],
        ["Data"] = ["Diagnostics"],
        ["Results"] = ["Diagnostics"],
        ["Inference"] = ["Autodiff", "Sparse", "Randomness"],
        ["Tracing"] = ["Diagnostics", "Language", "Data", "Autodiff", "Sparse", "Randomness"],
        ["Workflows"] =
        ["Diagnostics", "Randomness", "Language", "Data", "Autodiff", "Tracing", "Inference", "Results"],
    };

    [Fact]
    public void EveryFolderOfTheLibraryHasItsArrows()
    {
        string[] folders = [.. Sources("src/AdModel").Select(file => file.Path.Split('/'))
            .Where(parts => parts.Length > 3).Select(parts => parts[2]).Distinct()];

        Assert.Contains("Data", folders);
        Assert.All(folders, folder => Assert.Contains(folder, MayUse));
    }

    [Fact]
    public void FoldersUseOnlyWhatTheirArrowsAllow() => AssertNone(
        from file in Sources("src/AdModel")
        let folder = file.Path.Split('/')[2]
        where MayUse.ContainsKey(folder)
        from line in file.Lines
        from used in FolderReference().Matches(line).Select(match => match.Groups[1].Value)
        where used != folder && MayUse.ContainsKey(used) && !MayUse[folder].Contains(used)
        select $"{file.Path} uses {used}");

    [Fact]
    public void OnlyTheExecutorIsUnsafe() => AssertNone(
        from file in Sources("src")
        where !file.Path.StartsWith("src/AdModel/Autodiff/Execution/", StringComparison.Ordinal)
        where file.Lines.Any(UnsafeCode().IsMatch)
        select file.Path);

    [Fact]
    public void LinesFitIn120Columns() => AssertNone(
        from file in Sources("src").Concat(Sources("tests"))
        from line in file.Lines.Index()
        where line.Item.Length > 120
        select $"{file.Path}:{line.Index + 1}");

    [Fact]
    public void FilesHaveAtMost400Lines() => AssertNone(
        from file in Sources("src").Concat(Sources("tests"))
        where file.Lines.Length > 400
        select file.Path);

    private static void AssertNone(IEnumerable<string> faults)
    {
        string list = string.Join('\n', faults);
        Assert.True(list.Length == 0, list);
    }

    private static IEnumerable<(string Path, string[] Lines)> Sources(string folder) =>
        Directory.EnumerateFiles(Checkout.PathOf(folder), "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path.GetRelativePath(Checkout.Root, path).Replace('\\', '/'), File.ReadAllLines(path)));

    [GeneratedRegex(@"(?:\bAdModel\.|^using (?:static )?(?!AdModel))(\w+)")]
    private static partial Regex FolderReference();

    [GeneratedRegex(@"^[^/""]*(\bunsafe\b|\bUnsafe\.Add\b|\b(Load|Store)Unsafe\b)")]
    private static partial Regex UnsafeCode();
}
