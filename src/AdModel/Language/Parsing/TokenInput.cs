using AdModel.Diagnostics;
using AdModel.Language.Scanning;
using Sprache;

namespace AdModel.Language.Parsing;

/// <summary>
/// A place in a list of tokens, as Sprache's input. Each place exists once, so moving costs nothing and equal places
/// are the same object. The first place holds the heading and the last an end mark; both are their own neighbours.
/// </summary>
internal sealed class TokenInput : IInput
{
    private Dictionary<object, object>? _memos;

    private TokenInput(Token token, TokenInput? previous, ParseState state)
    {
        (Token, Previous, Next, State) = (token, previous ?? this, this, state);
        Position = previous is null ? 0 : previous.Position + 1;
        previous?.Next = this;
    }

    public Token Token { get; }

    public TokenInput Previous { get; }

    public TokenInput Next { get; private set; }

    public ParseState State { get; }

    public int Position { get; }

    public string Text => Token.Text;

    public TokenKind Kind => Token.Kind;

    public SourceSpan Span => Token.Span;

    public bool AtEnd => Token.Kind == TokenKind.End;

    string IInput.Source => Span.Source?.Text ?? "";

    char IInput.Current => Text.FirstOrDefault();

    int IInput.Line => Span.Line;

    int IInput.Column => Span.Column;

    IDictionary<object, object> IInput.Memos => _memos ??= [];

    /// <summary>The place of the first of the tokens that follow <paramref name="heading"/>.</summary>
    public static TokenInput Over(List<Token> tokens, Token heading, ParseState state)
    {
        var first = new TokenInput(heading, null, state);
        TokenInput last = first;
        foreach (Token token in tokens)
        {
            last = new TokenInput(token, last, state);
        }

        _ = new TokenInput(new Token(TokenKind.End, "", last.Token.After), last, state);
        return first.Next;
    }

    /// <summary>The span from this token up to, but without, the one at <paramref name="end"/>.</summary>
    public SourceSpan Until(IInput end) => Span.Through(((TokenInput)end).Previous.Span);

    IInput IInput.Advance() => Next;

    bool IEquatable<IInput>.Equals(IInput? other) => ReferenceEquals(this, other);
}
