using System.Text.RegularExpressions;

namespace AdModel.Tests.Manual;

/// <summary>A fenced block of a Markdown page.</summary>
/// <param name="FileName">What follows the language on the fence; empty if the block is not a file.</param>
internal sealed partial record Example(string Language, string FileName, string Text)
{
    public string[] Lines => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public static string Read(string page) => File.ReadAllText(Checkout.PathOf(page)).ReplaceLineEndings("\n");

    public static IEnumerable<Example> On(string page) => Fence().Matches(Read(page))
        .Select(block => new Example(block.Groups[1].Value, block.Groups[2].Value, block.Groups[3].Value));

    /// <summary>The words of a command line, and the status that its comment promises.</summary>
    public static (string[] Words, int Status) Parse(string line)
    {
        string[] parts = line.Split("# exits ");
        return ([.. parts[0].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Trim('\''))],
            parts.Length > 1 ? parts[1][0] - '0' : 0);
    }

    [GeneratedRegex(@"^```(\w*) ?(.*)\n((?:.*\n)*?)```$", RegexOptions.Multiline)]
    private static partial Regex Fence();
}
