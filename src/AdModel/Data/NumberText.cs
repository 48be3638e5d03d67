using System.Globalization;

namespace AdModel.Data;

/// <summary>Reads decimal numbers, the same in every locale.</summary>
internal static class NumberText
{
    /// <summary>A whole number of this many digits, and the matching power of ten, are exact as doubles.</summary>
    private const int ExactDigits = 15;

    private const char TypesetMinus = '\u2212';

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Whether the whole text is one finite number.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        ReadPrefix(text, out value) == text.Length && text.Length > 0 && double.IsFinite(value);

    /// <summary>Reads the number that the text starts with, and returns its length: zero if there is none.</summary>
    /// <param name="extended">Whether to know Fortran's exponent letter D and the typeset minus sign.</param>
    public static int ReadPrefix(ReadOnlySpan<char> text, out double value, bool extended = true)
    {
        bool negative = text is ['-', ..] || (extended && text is [TypesetMinus, ..]);
        int start = negative || text is ['+', ..] ? 1 : 0;
        int end = start, digits = 0, point = -1;
        long mantissa = 0;
        for (; end < text.Length; end++)
        {
            if (char.IsAsciiDigit(text[end]))
            {
                mantissa = unchecked((10 * mantissa) + (text[end] - '0'));
                digits++;
            }
            else if (text[end] == '.' && point < 0)
            {
                point = end;
            }
            else
            {
                break;
            }
        }

        if (digits == 0)
        {
            value = 0;
            return 0;
        }

        // One division of two exact doubles is correctly rounded (Clinger 1990), which covers nearly all data.
        int exponent = ExponentLength(text[end..], extended);
        value = exponent == 0 && digits <= ExactDigits
            ? mantissa / PowersOfTen[point < 0 ? 0 : end - point - 1]
            : ParseInFull(text[start..(end + exponent)], end - start);
        value = negative ? -value : value;
        return end + exponent;
    }

    /// <summary>Reads the whole number that the text starts with, and returns its length.</summary>
    public static int ReadIntegerPrefix(ReadOnlySpan<char> text, out double value)
    {
        int end = text is ['-' or '+' or TypesetMinus, ..] ? 1 : 0;
        while (end < text.Length && char.IsAsciiDigit(text[end]))
        {
            end++;
        }

        int length = ReadPrefix(text[..end], out value);
        value += 0.0; // An integer has no negative zero.
        return length;
    }

    private static int ExponentLength(ReadOnlySpan<char> text, bool extended)
    {
        if (!(text is ['e' or 'E', ..] || (extended && text is ['d' or 'D', ..])))
        {
            return 0;
        }

        int first = text is [_, '+' or '-', ..] ? 2 : 1, end = first;
        while (end < text.Length && char.IsAsciiDigit(text[end]))
        {
            end++;
        }

        return end > first ? end : 0;
    }

    private static double ParseInFull(ReadOnlySpan<char> text, int exponentStart)
    {
        if (text[exponentStart..] is ['d' or 'D', .. var exponent])
        {
            text = string.Concat(text[..exponentStart], "e", exponent);
        }

        return double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
