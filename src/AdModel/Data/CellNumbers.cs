using AdModel.Diagnostics;

namespace AdModel.Data;

/// <summary>
/// Reads the numbers of one table. A cell such as 1,234 or 1.234 may hold a decimal mark or a thousands mark, so it is
/// read only if the rest of the file shows which.
/// </summary>
internal sealed class CellNumbers
{
    private readonly bool _commaIsDecimal;
    private readonly bool _pointIsDecimal;

    public CellNumbers(SourceText source, TableLayout layout)
    {
        bool commas = false, points = false;
        foreach (Cell[] row in layout.Rows)
        {
            foreach (Cell cell in row)
            {
                ReadOnlySpan<char> text = cell.In(source);
                commas = commas || (text.Contains(',') && !MayBeThousands(text, ',') && TryWithComma(text, out _));
                points = points
                    || (text.Contains('.') && !MayBeThousands(text, '.') && NumberText.TryParse(text, out _));
            }
        }

        _commaIsDecimal = commas && !points;
        _pointIsDecimal = commas ? points && layout.Separator == ',' : points || layout.Separator != ';';
    }

    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text is "" or "NA" or "#N/A" or "N/A" or "n/a" or "NaN" or "nan";

    public static bool LooksNumeric(ReadOnlySpan<char> text) =>
        NumberText.TryParse(text, out _) || TryWithComma(text, out _);

    public bool IsAmbiguous(ReadOnlySpan<char> text) =>
        (!_pointIsDecimal && MayBeThousands(text, '.')) || (!_commaIsDecimal && MayBeThousands(text, ','));

    public bool TryRead(ReadOnlySpan<char> text, out double value) =>
        (NumberText.TryParse(text, out value) || TryWithComma(text, out value)) && !IsAmbiguous(text);

    private static bool TryWithComma(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        return text.Contains(',') && NumberText.TryParse(text.ToString().Replace(',', '.'), out value);
    }

    private static bool MayBeThousands(ReadOnlySpan<char> text, char mark)
    {
        text = text.TrimStart("+-\u2212");
        return text.Length is >= 5 and <= 7 && text[0] != '0' && text[^4] == mark
            && !text[..^4].ContainsAnyExceptInRange('0', '9') && !text[^3..].ContainsAnyExceptInRange('0', '9');
    }
}
