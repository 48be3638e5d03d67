using System.Text;
using Sprache;

namespace AdModel.Tests.Language;

/// <summary>Reads the published grammar and writes random models from it.</summary>
internal sealed class Ebnf
{
    private static readonly Dictionary<string, string[]> TokenSamples = new()
    {
        ["name"] = ["a", "b2", "log_q", "catch", "weight", "number"],
        ["alias"] = ["Real", "Kind"],
        ["type name"] = ["dvariable", "dvar_vector", "d3_array", "adstring", "ofstream"],
        ["keyword"] = ["init_int", "vector", "3darray", "sdreport_number"],
        ["decimal"] = ["100", "1.e-4", ".5"],
        ["number"] = ["0", "12L", "0x1F", "2.", "1.5e-3"],
        ["text"] = ["\"\"", "\"a // b\""],
        ["character"] = ["'c'"],
        ["newline"] = ["\n"],
    };

    private readonly Dictionary<string, Term> _rules;

    public Ebnf()
    {
        Parser<string> gap = Parse.Regex(@"(?s)(\s|\(\*.*?\*\))*");
        Parser<string> Lexeme(string pattern) => Parse.Regex(pattern).Then(text => gap.Return(text));
        Parser<string> name = Lexeme("[a-z]+( [a-z]+)*");
        Parser<Term>? choice = null;
        Parser<Term> Group(char kind, string close) =>
            Parse.Ref(() => choice!).Contained(Lexeme(@"\" + kind), Lexeme(close))
                .Select(term => new Term(kind, "", term));
        Parser<Term> factor = name.Select(text => new Term('r', text))
            .XOr(Lexeme("\"[^\"]+\"").Select(text => new Term('"', text[1..^1])))
            .XOr(Lexeme(@"\?[^?]+\?").Return(new Term('?', "")))
            .XOr(Group('(', @"\)")).XOr(Group('[', @"\]")).XOr(Group('{', @"\}"));
        choice = factor.XDelimitedBy(Lexeme(",")).Select(terms => new Term(',', "", [.. terms]))
            .XDelimitedBy(Lexeme(@"\|")).Select(terms => new Term('|', "", [.. terms]));
        Parser<(string, Term)> rule =
            from left in name
            from sign in Lexeme("=")
            from right in choice
            from end in Lexeme(";")
            select (left, right);
        _rules = gap.Then(_ => rule.XMany()).End().Parse(ReadGrammarFile("admodel.ebnf")).ToDictionary();
    }

    public IEnumerable<string> Terminals => _rules.Values.SelectMany(TerminalsOf).Distinct();

    public static string ReadGrammarFile(string name)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "grammar", name)))
        {
            folder = folder.Parent ?? throw new FileNotFoundException(name);
        }

        return File.ReadAllText(Path.Combine(folder.FullName, "grammar", name));
    }

    public string Write(string rule, Random random)
    {
        var text = new StringBuilder();
        Write(new Term('r', rule), random, 0, text);
        return text.ToString();
    }

    private static IEnumerable<string> TerminalsOf(Term term) =>
        term.Kind == '"' ? [term.Text] : term.Parts.SelectMany(TerminalsOf);

    // Options grow rarer with depth, and the first alternative of every rule leads to an end.
    private void Write(Term term, Random random, int depth, StringBuilder text)
    {
        bool Dares() => random.NextDouble() < (depth < 5 ? 0.55 : depth < 30 ? 0.06 : 0);
        switch (term.Kind)
        {
            case '"':
                text.Append(term.Text).Append(' ');
                break;
            case 'r' when TokenSamples.TryGetValue(term.Text, out string[]? samples):
                text.Append(samples[random.Next(samples.Length)]).Append(' ');
                break;
            case 'r':
                Write(_rules[term.Text], random, depth + 1, text);
                break;
            case '|':
                bool isFree = depth < 8 || (depth < 30 && random.Next(3) == 0);
                Write(term.Parts[isFree ? random.Next(term.Parts.Length) : 0], random, depth, text);
                break;
            case '[' or '{':
                for (int count = 0; (count == 0 || term.Kind == '{') && Dares(); count++)
                {
                    Write(term.Parts[0], random, depth, text);
                }

                break;
            default:
                Array.ForEach(term.Parts, part => Write(part, random, depth, text));
                break;
        }
    }

    /// <param name="Kind">The EBNF symbol that makes the term, or 'r' for the name of a rule.</param>
    private sealed record Term(char Kind, string Text, params Term[] Parts);
}
