using AdModel.Diagnostics;
using AdModel.Language.Scanning;
using Sprache;

namespace AdModel.Language.Parsing;

/// <summary>
/// Sprache parsers over tokens. A parser fails only on its first token, having read nothing. Whatever must follow
/// is required, and its absence is thrown on the spot, so there is no backtracking and no doubt about the position.
/// </summary>
internal static class Combinators
{
    /// <summary>The current place, without moving on.</summary>
    public static Parser<TokenInput> Here { get; } = input => Result.Success((TokenInput)input, input);

    public static Parser<Token> Identifier { get; } = TokenWhere(Keywords.IsIdentifier);

    /// <summary>A semicolon. One missing at the end of a line is noted, and parsing goes on.</summary>
    public static Parser<Token> Semicolon { get; } = input =>
    {
        var at = (TokenInput)input;
        if (at.Text == ";")
        {
            return Result.Success(at.Token, at.Next);
        }

        if (at.Kind == TokenKind.Invalid || at.Text is ")" or "]")
        {
            throw Unexpected(at, "';'");
        }

        Diagnostic missing = SyntaxMessages.MissingSemicolon(at.Previous.Token.After, Describe(at));
        bool endsLine = at.Token.StartsLine || at.Token.IsEnd || at.Kind == TokenKind.TemplateLine;
        at.State.Mistakes.Add(endsLine ? missing : throw new ModelException(missing));
        return Result.Success(at.Token, at);
    };

    public static IResult<T> NoMatch<T>(IInput input) => Result.Failure<T>(input, "no match", []);

    public static Parser<Token> TokenWhere(Func<Token, bool> matches) => input =>
        input is TokenInput at && matches(at.Token) ? Result.Success(at.Token, at.Next) : NoMatch<Token>(input);

    public static Parser<Token> Symbol(string text) => input =>
        input is TokenInput at && at.Text == text ? Result.Success(at.Token, at.Next) : NoMatch<Token>(input);

    public static Parser<Token> Expect(string text) => input => input is TokenInput at && at.Text == text
        ? Result.Success(at.Token, at.Next)
        : throw Unexpected((TokenInput)input, $"'{text}'");

    public static Parser<T> Required<T>(this Parser<T> parser, string what) => input =>
        parser(input) is { WasSuccessful: true } result ? result : throw Unexpected((TokenInput)input, what);

    /// <summary>Picks a parser by looking ahead, which spares trying each alternative in turn. Null fails.</summary>
    public static Parser<T> Choose<T>(Func<TokenInput, Parser<T>?> choose) => input =>
        choose((TokenInput)input) is { } parser ? parser(input) : NoMatch<T>(input);

    /// <summary>Builds a node from a parser's value and the span of all that it read.</summary>
    public static Parser<TNode> Spanned<T, TNode>(this Parser<T> parser, Func<SourceSpan, T, TNode> build) => input =>
        parser(input) is { WasSuccessful: true } result
            ? Result.Success(build(((TokenInput)input).Until(result.Remainder), result.Value), result.Remainder)
            : NoMatch<TNode>(input);

    /// <summary>What follows <paramref name="symbol"/>, or null if that symbol is not next.</summary>
    public static Parser<T?> After<T>(string symbol, Parser<T> parser)
        where T : class => input =>
        input is TokenInput at && at.Text == symbol ? parser(at.Next) : Result.Success<T?>(null, input);

    /// <summary>Items between brackets, separated by commas. Only a list in braces may end in a comma.</summary>
    public static Parser<IReadOnlyList<T>> ListOf<T>(string open, Parser<T> item, string close) => input =>
    {
        var at = (TokenInput)input;
        if (at.Text != open)
        {
            return NoMatch<IReadOnlyList<T>>(input);
        }

        List<T> items = [];
        do
        {
            at = at.Next;
            if (at.Text == close && (items.Count == 0 || close == "}"))
            {
                break;
            }

            items.Add(Read(item, ref at));
        }
        while (at.Text == ",");

        return at.Text == close
            ? Result.Success<IReadOnlyList<T>>(items, at.Next)
            : throw Unexpected(at, $"',' or '{close}'");
    };

    /// <summary>Runs a parser that must succeed, and moves behind what it read.</summary>
    public static T Read<T>(Parser<T> parser, ref TokenInput at, string what = "something else")
    {
        IResult<T> result = parser(at);
        at = result.WasSuccessful ? (TokenInput)result.Remainder : throw Unexpected(at, what);
        return result.Value;
    }

    /// <summary>Counts a level of recursion, so that the stack cannot overflow.</summary>
    public static Parser<T> Nested<T>(this Parser<T> parser) => input =>
    {
        ParseState state = Descend((TokenInput)input);
        IResult<T> result = parser(input);
        state.Depth--;
        return result;
    };

    public static ParseState Descend(TokenInput at) => ++at.State.Depth <= SyntaxLimits.Nesting
        ? at.State
        : throw new ModelException(SyntaxMessages.TooDeep(at.Span, SyntaxLimits.Nesting));

    public static ModelException Unexpected(TokenInput at, string expected)
    {
        if (at.Kind == TokenKind.Invalid)
        {
            return new ModelException(at.Text[0] switch
            {
                '"' or '\'' => SyntaxMessages.UnclosedQuote(at.Span),
                _ when at.Text.Length > 1 => SyntaxMessages.MisplacedCalculations(at.Span, at.Text),
                _ => SyntaxMessages.StrayCharacter(at.Span, at.Text[0]),
            });
        }

        // Punctuation that a line lacks belongs at its end, not at the start of the next.
        bool marksEnd = at.Token.IsEnd || at.Kind == TokenKind.TemplateLine
            || (at.Token.StartsLine && expected[0] == '\'');
        return new ModelException(
            SyntaxMessages.Expected(marksEnd ? at.Previous.Token.After : at.Span, expected, Describe(at)));
    }

    private static string Describe(TokenInput at) => at.Kind switch
    {
        TokenKind.End => "the end of the section",
        TokenKind.LineEnd => "the end of the line",
        TokenKind.TemplateLine => "a declaration",
        _ => at.Text.Length > 40 ? $"'{at.Text[..40]}...'" : $"'{at.Text}'",
    };
}
