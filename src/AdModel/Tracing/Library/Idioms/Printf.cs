using System.Buffers;
using System.Globalization;
using System.Text;
using AdModel.Diagnostics;

namespace AdModel.Tracing.Library;

/// <summary>C's format strings, with the conversions d, i, u, f, e, g, s and c.</summary>
internal static class Printf
{
    private static readonly SearchValues<char> Options = SearchValues.Create("-+ #0123456789.lh");

    /// <param name="position">Where the format stands among the arguments. Its values follow it.</param>
    public static string Format(Call call, int position)
    {
        string format = call.Text(position);
        var text = new StringBuilder();
        for (int at = 0; at < format.Length; at++)
        {
            if (format[at] != '%' || format.AsSpan(++at).StartsWith('%'))
            {
                text.Append(format[at]);
                continue;
            }

            int length = format.AsSpan(at).IndexOfAnyExcept(Options);
            string? converted = length is >= 0 and < 9 && ++position < call.Count
                ? Convert(call, position, format.Substring(at, length).TrimEnd('l', 'h'), format[at + length])
                : null;
            text.Append(converted ?? throw new ModelException(LibraryMessages.BadFormat(format)));
            at += length;
        }

        return text.ToString();
    }

    private static string? Convert(Call call, int position, string options, char conversion)
    {
        string[] sizes = options.TrimStart('-', '+', ' ', '#', '0').Split('.');
        string flags = options[..^string.Join('.', sizes).Length];
        (int width, int? precision) = (Size(sizes[0]), sizes.Length > 1 ? Size(sizes[1]) : null);
        string? body = char.ToLowerInvariant(conversion) switch
        {
            'd' or 'i' or 'u' => NumberFormat.Format(call.Integer(position), 'f', 0),
            ('f' or 'e' or 'g') and var style =>
                NumberFormat.Format(call.Constant(position), style, precision ?? 6, flags.Contains('#')),
            's' => string.Concat(call.Text(position).Take(precision ?? int.MaxValue)),
            'c' => ((char)call.Integer(position)).ToString(),
            _ => null,
        };
        return body is null ? null : Pad(char.IsUpper(conversion) ? body.ToUpperInvariant() : body, flags, width);

        static int Size(string digits) =>
            int.TryParse(digits, CultureInfo.InvariantCulture, out int size) ? Math.Clamp(size, 0, 1000) : 0;
    }

    private static string Pad(string body, string flags, int width)
    {
        string sign = body.StartsWith('-') ? "-" : flags.Contains('+') ? "+" : flags.Contains(' ') ? " " : "";
        string digits = body.StartsWith('-') ? body[1..] : body;
        return flags.Contains('-') ? (sign + digits).PadRight(width)
            : flags.Contains('0') ? sign + digits.PadLeft(Math.Max(0, width - sign.Length), '0')
            : (sign + digits).PadLeft(width);
    }
}
