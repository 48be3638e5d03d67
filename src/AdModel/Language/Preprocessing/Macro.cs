using AdModel.Diagnostics;
using AdModel.Language.Scanning;

namespace AdModel.Language.Preprocessing;

/// <summary>A <c>#define</c>. <paramref name="Parameters"/> is null when it takes no brackets.</summary>
internal sealed record Macro(string Name, List<string>? Parameters, List<Token> Body)
{
    private const string Rest = "__VA_ARGS__";

    public bool IsVariadic => Parameters is [.., Rest];

    /// <summary>Set while the macro's own expansion is read, in which its name is an ordinary word.</summary>
    public bool IsExpanding { get; set; }

    /// <summary>Reads the tokens of a line, from the word <c>define</c> on.</summary>
    public static Macro Read(List<Token> parts)
    {
        string name = NameIn(parts);
        int position = 2;
        List<string>? parameters =
            parts is [_, _, { Text: "(", FollowsSpace: false }, ..] ? ReadParameters(parts, ref position) : null;
        List<Token> body = parts[position..];
        return body is [{ Text: "##" }, ..] or [.., { Text: "##" }]
            ? throw new ModelException(SyntaxMessages.BadMacro(parts[1].Span, "'##' needs a token on each side"))
            : new Macro(name, parameters, body);
    }

    /// <summary>The macro that a <c>#define</c>, <c>#undef</c> or <c>#ifdef</c> is about.</summary>
    public static string NameIn(List<Token> parts) => parts is [_, { Kind: TokenKind.Name } name, ..]
        ? name.Text
        : throw new ModelException(SyntaxMessages.MissingMacroName(parts[0].Span, parts[0].Text));

    public int ParameterIndex(Token token) => token.Kind == TokenKind.Name ? Parameters?.IndexOf(token.Text) ?? -1 : -1;

    private static List<string> ReadParameters(List<Token> parts, ref int position)
    {
        List<string> parameters = [];
        if (parts is [_, _, _, { Text: ")" }, ..])
        {
            position += 2;
            return parameters;
        }

        for (position++; position + 1 < parts.Count && parameters.Count < SyntaxLimits.MacroParameters; position += 2)
        {
            (Token parameter, string separator) = (parts[position], parts[position + 1].Text);
            if ((parameter.Kind != TokenKind.Name && parameter.Text != "...") || separator is not ("," or ")"))
            {
                break;
            }

            parameters.Add(parameter.Text == "..." ? Rest : parameter.Text);
            if (separator == ")")
            {
                position += 2;
                return parameters;
            }
        }

        throw new ModelException(SyntaxMessages.BadMacro(
            parts[1].Span, $"its arguments are not a list of up to {SyntaxLimits.MacroParameters} names"));
    }
}
