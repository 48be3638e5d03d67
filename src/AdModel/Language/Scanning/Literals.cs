using System.Globalization;
using System.Text;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Language.Scanning;

/// <summary>The values of numbers and quoted text, by the rules of C++.</summary>
internal static class Literals
{
    private const NumberStyles Real = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static NumberLiteral Number(Token token)
    {
        ReadOnlySpan<char> text = token.Text;
        if (text is ['0', 'x' or 'X', ..])
        {
            return Integer(token, text[2..], 16);
        }

        // Fortran's exponent letter, which numbers pasted from old programs have.
        text = token.Text.Replace('D', 'e').Replace('d', 'e');
        if (!text.ContainsAny('.', 'e', 'E'))
        {
            return Integer(token, text, text[0] == '0' ? 8 : 10);
        }

        double value = Decimal(token, text[^1] is 'f' or 'F' or 'l' or 'L' ? text[..^1] : text);
        return new NumberLiteral(token.Span, text[^1] is 'f' or 'F' ? (float)value : value, IsInteger: false);
    }

    public static double Decimal(Token token, ReadOnlySpan<char> digits) =>
        double.TryParse(digits, Real, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new ModelException(SyntaxMessages.BadNumber(token.Span, token.Text));

    /// <summary>A character, or the integer that g++ makes of several characters in single quotes.</summary>
    public static Expression Character(Token token) => Text(token) switch
    {
        [] => throw new ModelException(SyntaxMessages.EmptyCharacter(token.Span)),
        [char only] => new CharacterLiteral(token.Span, only),
        var several => new NumberLiteral(token.Span, several.Aggregate(0, (sum, next) => (sum << 8) | next), true),
    };

    public static string Text(Token token)
    {
        ReadOnlySpan<char> rest = token.Text.AsSpan()[1..^1];
        var text = new StringBuilder(rest.Length);
        for (int escape = rest.IndexOf('\\'); escape >= 0; escape = rest.IndexOf('\\'))
        {
            text.Append(rest[..escape]);
            rest = AppendEscape(text, rest[(escape + 1)..]);
        }

        return text.Append(rest).ToString();
    }

    public static string Quote(string text) => '"' + text.Replace("\\", "\\\\").Replace("\"", "\\\"") + '"';

    private static ReadOnlySpan<char> AppendEscape(StringBuilder text, ReadOnlySpan<char> rest)
    {
        (int start, int limit, int radix) = rest[0] switch { 'x' => (1, 3, 16), 'u' => (1, 5, 16), _ => (0, 3, 8) };
        int end = start;
        int code = 0;
        for (; end < Math.Min(limit, rest.Length) && Digit(rest[end]) < radix; end++)
        {
            code = (code * radix) + Digit(rest[end]);
        }

        if (end > start)
        {
            text.Append((char)code);
            return rest[end..];
        }

        if (rest[0] != '\n')
        {
            int known = "abfnrtv".IndexOf(rest[0], StringComparison.Ordinal);
            text.Append(known < 0 ? rest[0] : "\a\b\f\n\r\t\v"[known]);
        }

        return rest[1..];
    }

    private static NumberLiteral Integer(Token token, ReadOnlySpan<char> text, int radix)
    {
        ReadOnlySpan<char> digits = text.TrimEnd("uUlL");
        bool isValid = digits.Length > 0;
        double value = 0;
        foreach (char digit in digits)
        {
            isValid &= Digit(digit) < radix;
            value = (value * radix) + Digit(digit);
        }

        // Past 2^53 the running sum has been rounded more than once.
        return isValid && double.IsFinite(value)
            ? new NumberLiteral(token.Span, radix == 10 && value > 9e15 ? Decimal(token, digits) : value, true)
            : throw new ModelException(SyntaxMessages.BadNumber(token.Span, token.Text));
    }

    private static int Digit(char character) =>
        char.IsAsciiDigit(character) ? character - '0'
        : char.IsAsciiHexDigit(character) ? (character | 0x20) - 'a' + 10
        : 16;
}
