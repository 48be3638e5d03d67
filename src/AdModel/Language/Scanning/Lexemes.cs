namespace AdModel.Language.Scanning;

/// <summary>Finds the kind and length of the token at the start of some text.</summary>
internal static class Lexemes
{
    /// <summary>White space within a line, with the byte order marks and Ctrl-Z that editors leave behind.</summary>
    public static bool IsBlank(char character) =>
        character != '\n' && (char.IsWhiteSpace(character) || character is '\uFEFF' or '\u001A');

    public static (TokenKind Kind, int Length) Measure(ReadOnlySpan<char> text) => text switch
    {
        [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..] => (TokenKind.Number, NumberLength(text)),
        ['"' or '\'', ..] => Quoted(text),
        _ when IsWordPart(text[0]) => (TokenKind.Name, WordEnd(text, 0)),
        _ => SymbolLength(text) is > 0 and int length ? (TokenKind.Symbol, length) : (TokenKind.Invalid, 1),
    };

    public static int WordEnd(ReadOnlySpan<char> text, int position)
    {
        while (position < text.Length && IsWordPart(text[position]))
        {
            position++;
        }

        return position;
    }

    private static bool IsWordPart(char character) => char.IsLetterOrDigit(character) || character is '_' or '$';

    // Letters belong to the number, so that "2x" is one wrong token. Only the first point does: "1.*x" is "1." times x.
    private static int NumberLength(ReadOnlySpan<char> text)
    {
        int end = text.IndexOfAnyExceptInRange('0', '9');
        if (end < 0)
        {
            return text.Length;
        }

        end = WordEnd(text, text[end] == '.' ? end + 1 : end);
        bool hasSignedExponent = text[(end - 1)..] is ['e' or 'E', '+' or '-', >= '0' and <= '9', ..]
            && text is not ['0', 'x' or 'X', ..];
        return hasSignedExponent ? WordEnd(text, end + 1) : end;
    }

    private static (TokenKind Kind, int Length) Quoted(ReadOnlySpan<char> text)
    {
        int end = 1;
        for (; end < text.Length && text[end] != '\n'; end += text[end] == '\\' ? 2 : 1)
        {
            if (text[end] == text[0])
            {
                return (text[0] == '"' ? TokenKind.Text : TokenKind.Character, end + 1);
            }
        }

        return (TokenKind.Invalid, Math.Min(end, text.Length));
    }

    private static int SymbolLength(ReadOnlySpan<char> text) => text switch
    {
        ['<', '<', '=', ..] or ['>', '>', '=', ..] or ['.', '.', '.', ..] => 3,
        ['.', '/', '/' or '*', ..] => 1,
        ['.', '*' or '/', ..] or ['-', '>', ..] => 2,
        ['+' or '-' or '*' or '/' or '%' or '&' or '|' or '^' or '<' or '>' or '=' or '!', '=', ..] => 2,
        ['+' or '-' or '&' or '|' or '<' or '>' or ':' or '#', var second, ..] when second == text[0] => 2,
        _ => "()[]{},;+-*/%&|^<>=!~?:.#".Contains(text[0], StringComparison.Ordinal) ? 1 : 0,
    };
}
