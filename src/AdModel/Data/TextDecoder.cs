using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace AdModel.Data;

/// <summary>Turns a file's bytes into plain text, whichever editor or spreadsheet saved it.</summary>
internal static class TextDecoder
{
    /// <summary>The characters that Windows-1252 puts at 0x80 to 0x9F. Elsewhere it agrees with Latin-1.</summary>
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

    private static readonly SearchValues<char> Irregular =
        SearchValues.Create("\r\u0085\u2028\u2029\u00a0\u2007\u2009\u202f\u3000\ufeff\u200b");

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        string text = Tidy(bytes switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xff, 0xfe, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xfe, 0xff, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            [0xef, 0xbb, 0xbf, .. var rest] => DecodeBytes(rest),
            _ => DecodeBytes(bytes),
        });

        // DOS editors end a file with Ctrl-Z, and later ones may have added a line ending after it.
        ReadOnlySpan<char> trimmed = text.AsSpan().TrimEnd();
        return trimmed.EndsWith('\u001a') ? trimmed.TrimEnd('\u001a').ToString() : text;
    }

    private static string DecodeBytes(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        var characters = new char[bytes.Length];
        for (int at = 0; at < bytes.Length; at++)
        {
            characters[at] = bytes[at] is >= 0x80 and <= 0x9f ? Windows1252[bytes[at] - 0x80] : (char)bytes[at];
        }

        return new string(characters);
    }

    public static string Tidy(string text)
    {
        ReadOnlySpan<char> rest = text;
        int found = rest.IndexOfAny(Irregular);
        if (found < 0)
        {
            return text;
        }

        var tidy = new StringBuilder(text.Length);
        for (; found >= 0; found = rest.IndexOfAny(Irregular))
        {
            tidy.Append(rest[..found]).Append(rest[found..] switch
            {
                ['\r', '\n', ..] or ['\r', '\r', '\n', ..] or ['\ufeff' or '\u200b', ..] => "",
                ['\r' or '\u0085' or '\u2028' or '\u2029', ..] => "\n",
                _ => " ",
            });
            rest = rest[(found + 1)..];
        }

        return tidy.Append(rest).ToString();
    }
}
