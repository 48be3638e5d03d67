using AdModel.Diagnostics;
using AdModel.Language.Scanning;
using Sprache;

namespace AdModel.Language.Parsing;

/// <summary>Steps over C++ by its brackets alone, to look ahead or to pass what is not run.</summary>
internal static class Skipping
{
    private const int LongestTemplateArguments = 128;

    /// <summary>Passes what <paramref name="skip"/> steps over, and makes a node of the first token.</summary>
    public static Parser<T> Skip<T>(Func<TokenInput, TokenInput> skip, Func<SourceSpan, T> build) => input =>
        Result.Success(build(((TokenInput)input).Span), skip((TokenInput)input));

    /// <summary>
    /// The place behind the bracketed group that opens here, or behind this token if it is no bracket.
    /// </summary>
    public static TokenInput Group(TokenInput open)
    {
        TokenInput at = open;
        int depth = 0;
        do
        {
            if (at.AtEnd && depth > 0)
            {
                throw new ModelException(SyntaxMessages.UnclosedBracket(open.Span, open.Text));
            }

            depth += at.Text switch { "(" or "[" or "{" => 1, ")" or "]" or "}" => -1, _ => 0 };
            at = at.Next;
        }
        while (depth > 0);

        return at;
    }

    /// <summary>The first place outside brackets that holds a semicolon or <paramref name="stop"/>.</summary>
    public static TokenInput Find(TokenInput at, string stop = ";")
    {
        while (at.Text != stop && at.Text is not (";" or ")" or "]" or "}") && !at.Token.IsEnd)
        {
            at = Group(at);
        }

        return at;
    }

    public static TokenInput Statement(TokenInput at) =>
        Find(at) is var end && end.Text == ";" ? end.Next : throw Combinators.Unexpected(end, "';'");

    /// <summary>Passes a prototype, or a definition that ends with a body in braces.</summary>
    public static TokenInput Definition(TokenInput at) =>
        Find(at, "{") is var end && end.Text is "{" or ";" ? Group(end) : throw Combinators.Unexpected(end, "'{'");

    /// <summary>The place behind template arguments such as <c>&lt;int, 3&gt;</c>, or null if these are none.</summary>
    public static TokenInput? Angles(TokenInput at)
    {
        // Round brackets mean a comparison, except in the signature that std::function takes.
        bool takesSignature = at.Previous.Text == "function" && at.Previous.Previous.Text == "::";
        int depth = 0;
        for (int count = 0; count < LongestTemplateArguments; count++, at = at.Next)
        {
            depth += at.Text switch { "<" => 1, ">" => -1, ">>" => -2, _ => 0 };
            if (depth <= 0)
            {
                return depth == 0 && count > 0 ? at.Next : null;
            }

            if (at.Kind is not (TokenKind.Name or TokenKind.Number) && !(takesSignature && at.Text is "(" or ")")
                && at.Text is not ("<" or ">" or ">>" or "," or "::" or "*" or "&"))
            {
                break;
            }
        }

        return null;
    }
}
