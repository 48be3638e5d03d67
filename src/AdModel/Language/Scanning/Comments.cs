using AdModel.Diagnostics;

namespace AdModel.Language.Scanning;

/// <summary>
/// Where comments end. ADMB drops empty lines and those that start with <c>//</c>, and hands indented lines to the
/// C++ compiler whole, so the two decide between them.
/// </summary>
internal static class Comments
{
    /// <summary>The line feed that ends a comment. In C++, a final backslash draws the next line into it.</summary>
    public static int LineCommentEnd(string text, int start, bool inTemplate, bool isCpp)
    {
        int end = LineEnd(text, start);
        bool mayContinue = isCpp && !(inTemplate && (start == 0 || text[start - 1] == '\n'));
        while (mayContinue && end < text.Length && text.AsSpan(start..end).TrimEnd(" \t\r") is [.., '\\'])
        {
            start = end + 1;
            while (inTemplate && text.AsSpan(start) is ['\n', ..] or ['/', '/', ..])
            {
                start = Math.Min(LineEnd(text, start) + 1, text.Length);
            }

            if (inTemplate && !IsIndentedCode(text.AsSpan(start)))
            {
                break;
            }

            end = LineEnd(text, start);
        }

        return end;
    }

    /// <summary>The position behind the <c>*/</c> that closes the comment at <paramref name="start"/>.</summary>
    public static int BlockCommentEnd(SourceText source, int start, bool passesThroughAdmb)
    {
        string text = source.Text;
        for (int from = start + 2; text.IndexOf("*/", from, StringComparison.Ordinal) is >= 0 and int close;)
        {
            int lineBreak = text.AsSpan(from..close).LastIndexOf('\n');
            if (!passesThroughAdmb || lineBreak < 0 || text.AsSpan(from + lineBreak + 1) is not ['/', '/', ..])
            {
                return close + 2;
            }

            from = LineEnd(text, close);
        }

        throw new ModelException(SyntaxMessages.UnclosedComment(new SourceSpan(source, start, 2)));
    }

    /// <summary>ADMB does not see C++ comments, so LOCAL_CALCS and END_CALCS take effect inside them.</summary>
    public static bool LeavesCalculationsOpen(ReadOnlySpan<char> comment, bool isOpen)
    {
        foreach (ReadOnlySpan<char> line in comment.EnumerateLines())
        {
            string word = line.Trim().ToString();
            isOpen = Headings.OpensCalculations(word) || (isOpen && !Headings.ClosesCalculations(word));
        }

        return isOpen;
    }

    private static bool IsIndentedCode(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> content = line.TrimStart(" \t");
        string word = content[..Lexemes.WordEnd(content, 0)].ToString();
        return content.Length < line.Length && !Headings.ClosesCalculations(word) && !Headings.All.ContainsKey(word);
    }

    private static int LineEnd(string text, int start) =>
        text.IndexOf('\n', start) is >= 0 and int end ? end : text.Length;
}
