using System.Globalization;

namespace AdModel.Tracing.Library;

/// <summary>Numbers as C's printf writes them, which is also how C++ streams do.</summary>
internal static class NumberFormat
{
    /// <param name="style">'f', 'e' or 'g'.</param>
    /// <param name="keepsZeros">For 'g', whether trailing zeros stay.</param>
    public static string Format(double value, char style, int precision, bool keepsZeros = false)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        }

        if (style != 'g')
        {
            return style == 'f' ? Round(value, 'F', precision) : Scientific(Round(value, 'e', precision), true);
        }

        precision = Math.Max(1, precision);
        string text = Round(value, 'e', precision - 1);
        int exponent = Exponent(text);
        return exponent < -4 || exponent >= precision
            ? Scientific(text, keepsZeros)
            : Trim(Round(value, 'F', precision - 1 - exponent), keepsZeros);
    }

    private static int Exponent(string text) => int.Parse(text.AsSpan()[^4..], CultureInfo.InvariantCulture);

    /// <summary>.NET writes three digits of exponent, and C two.</summary>
    private static string Scientific(string text, bool keepsZeros) =>
        Trim(text[..^5], keepsZeros) + text[^5..^3] + (text[^3] == '0' ? text[^2..] : text[^3..]);

    private static string Trim(string digits, bool keepsZeros) =>
        keepsZeros || !digits.Contains('.') ? digits : digits.TrimEnd('0').TrimEnd('.');

    /// <summary>C sends an exact half to the even digit. Only a short binary fraction can be one.</summary>
    private static string Round(double value, char style, int digits)
    {
        if ((BitConverter.DoubleToInt64Bits(value) & 0xFFFFF) == 0)
        {
            const int Extra = 40;
            string exact = Write(value, style, digits + Extra).Split('e')[0].Replace(".", "", StringComparison.Ordinal);
            if (exact[^Extra..].TrimEnd('0') == "5")
            {
                bool isEven = exact[^(Extra + 1)] % 2 == 0;
                value = isEven == value > 0 ? Math.BitDecrement(value) : Math.BitIncrement(value);
            }
        }

        return Write(value, style, digits);
    }

    private static string Write(double value, char style, int digits) =>
        value.ToString(style + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
