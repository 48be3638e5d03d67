using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using AdModel.Language.Scanning;

namespace AdModel.Tests.Language;

public class GrammarFileTests
{
    private static readonly JsonNode TextMate = JsonNode.Parse(Ebnf.ReadGrammarFile("admodel.tmLanguage.json"))!;

    [Fact]
    public void ModelsWrittenFromTheEbnfParse()
    {
        var grammar = new Ebnf();
        var random = new Random(1);
        HashSet<string> unused = [.. grammar.Terminals];
        for (int count = 0; count < 500; count++)
        {
            string model = grammar.Write("model", random);
            Assert.Null(Record.Exception(() => Trees.Model(model)));
            unused.ExceptWith(model.Split(' '));
        }

        Assert.Empty(unused);
    }

    [Fact]
    public void TheEbnfNamesEverySectionThatIsRun() => Assert.Empty(
        Headings.All.Where(heading => heading.Value != SectionKind.Refused).Select(heading => heading.Key)
            .Except(new Ebnf().Terminals));

    [Fact]
    public void TheTextMateGrammarHasValidPatternsAndUsesAllItsRules()
    {
        JsonObject[] rules = [.. Rules(TextMate)];
        IEnumerable<string> Values(params string[] keys) =>
            rules.SelectMany(rule => keys.Select(key => (string?)rule[key])).OfType<string>();

        Assert.Equal("source.admodel", (string?)TextMate["scopeName"]);
        Assert.All(Values("match", "begin", "end"), pattern => Assert.Null(Record.Exception(() => new Regex(pattern))));
        Assert.Equal(Values("begin").Count(), Values("end").Count());
        Assert.Equal(
            TextMate["repository"]!.AsObject().Select(rule => "#" + rule.Key).Order(), Values("include").Order());
    }

    [Fact]
    public void TheTextMateGrammarMarksEverySection() => Assert.All(Headings.All, heading => Assert.Equal(
        heading.Value == SectionKind.Refused ? "invalid.illegal.section.admodel" : "keyword.control.section.admodel",
        ScopeOf(heading.Key)));

    [Theory]
    [InlineData("// note", "comment.line.double-slash.admodel")]
    [InlineData("!!CLASS", "keyword.control.embedded.admodel")]
    [InlineData("1.e-3", "constant.numeric.admodel")]
    [InlineData(".*", "keyword.operator.admodel")]
    [InlineData("dvar3_array", "storage.type.admodel")]
    [InlineData("dvectors", null)]
    public void TheTextMateGrammarMarksWholeTokens(string text, string? scope) => Assert.Equal(scope, ScopeOf(text));

    private static string? ScopeOf(string text) => (string?)Rules(TextMate)
        .FirstOrDefault(rule => (string?)rule["match"] is { } pattern && Regex.Match(text, pattern).Value == text)
        ?["name"];

    private static IEnumerable<JsonObject> Rules(JsonNode? node) => node switch
    {
        JsonObject rule => rule.SelectMany(member => Rules(member.Value)).Prepend(rule),
        JsonArray list => list.SelectMany(Rules),
        _ => [],
    };
}
