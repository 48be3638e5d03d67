using System.Buffers.Text;
using System.Globalization;

namespace AdModel.Results;

/// <summary>
/// Writes a number in the fewest of 15, 16 or 17 digits that read back as the same number, several times faster than
/// the framework, whose formatting was most of the time of a small fit. The number is scaled to 17 digits in
/// double-double arithmetic (Dekker 1971), and a shorter form is taken if it lies safely within half a unit of it.
/// </summary>
internal static class RoundTripText
{
    public const int Longest = 32;

    private const int LargestPower = 200;

    /// <summary>Each power of ten from minus <see cref="LargestPower"/> up, as a sum of two doubles.</summary>
    private static readonly (double High, double Low)[] Powers = ListPowers();

    /// <summary>Gives the length of the text, whose form is the framework's own.</summary>
    public static int Write(double value, Span<byte> text)
    {
        if (Math.Abs(value) is not (> 1e-180 and < 1e15))
        {
            value.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
            return length;
        }

        text[0] = (byte)'-';
        (long whole, int exponent) = Round(Math.Abs(value));
        Span<byte> digits = stackalloc byte[20];
        Utf8Formatter.TryFormat(whole, digits, out int count);
        int sign = value < 0 ? 1 : 0;
        return sign + Place(digits[..count].TrimEnd((byte)'0'), exponent + count, text[sign..]);
    }

    /// <summary>The value as a whole number times a power of ten.</summary>
    private static (long Whole, int Exponent) Round(double value)
    {
        int binary = Math.ILogB(value);
        int exponent = (int)Math.Floor(binary * 0.30102999566398120) - 16;
        exponent += value * Powers[LargestPower - exponent].High >= 1e17 ? 1 : 0;
        (double high, double low) = Powers[LargestPower - exponent];
        double scaled = value * high;
        double rest = Math.FusedMultiplyAdd(value, high, -scaled) + (value * low);
        (long whole, double fraction) = ((long)scaled + (long)Math.Round(rest), rest - Math.Round(rest));

        // The gap below is the smaller one at a power of two.
        double room = 0.499999 * (value - Math.BitDecrement(value)) * high;
        (long hundreds, long tens) = ((whole + 50) / 100 * 100, (whole + (fraction < 0 ? 4 : 5)) / 10 * 10);
        return (Math.Abs(hundreds - whole - fraction) < room ? hundreds : Math.Abs(tens - whole - fraction) < room
            ? tens : whole, exponent);
    }

    /// <param name="point">How many digits stand before the decimal point.</param>
    private static int Place(ReadOnlySpan<byte> digits, int point, Span<byte> text)
    {
        if (point < -3)
        {
            int length = Place(digits, 1, text);
            "E-0"u8.CopyTo(text[length..]);
            length += point > -9 ? 3 : 2;
            Utf8Formatter.TryFormat(1 - point, text[length..], out int written);
            return length + written;
        }

        text[..(Math.Abs(point) + 2)].Fill((byte)'0');
        (int before, int start) = (Math.Clamp(point, 0, digits.Length), Math.Max(1, point));
        digits[..before].CopyTo(text);
        text[start] = (byte)'.';
        digits[before..].CopyTo(text[(start + 1 + Math.Max(0, -point))..]);
        return before == digits.Length ? start : start + 1 + Math.Max(0, -point) + digits.Length - before;
    }

    private static (double High, double Low)[] ListPowers()
    {
        var powers = new (double High, double Low)[(2 * LargestPower) + 1];
        powers[LargestPower] = (1, 0);
        for (int step = 1; step <= LargestPower; step++)
        {
            (double high, double low) = powers[LargestPower + step - 1];
            powers[LargestPower + step] =
                Normalise(10 * high, Math.FusedMultiplyAdd(10, high, -10 * high) + (10 * low));
            (high, low) = powers[LargestPower - step + 1];
            powers[LargestPower - step] =
                Normalise(high / 10, (Math.FusedMultiplyAdd(-10, high / 10, high) + low) / 10);
        }

        return powers;

        static (double, double) Normalise(double high, double low) => (high + low, low - (high + low - high));
    }
}
