using System.Text;

namespace AdModel.Diagnostics;

internal enum Severity
{
    Warning,
    Error,
}

/// <summary>One message to the modeller: what is wrong, where, and what to do about it.</summary>
/// <param name="Code">A stable kebab-case name for the kind of message; scripts match on it.</param>
internal sealed record Diagnostic(Severity Severity, string Code, SourceSpan Span, string Message, string Help)
{
    private const int ExcerptWidth = 120;

    public static Diagnostic Error(string code, SourceSpan span, string message, string help) =>
        new(Severity.Error, code, span, message, help);

    public static Diagnostic Warning(string code, SourceSpan span, string message, string help) =>
        new(Severity.Warning, code, span, message, help);

    /// <summary>The message as the terminal shows it: a headline, the marked source line and a help line.</summary>
    public string Render()
    {
        var text = new StringBuilder();
        text.Append(Span.Source is null ? "admodel" : Span.ToString());
        text.Append(Severity == Severity.Error ? ": error: " : ": warning: ").Append(Message);
        if (Span.Source is not null)
        {
            AppendExcerpt(text, Span.Source.LineAt(Span.Start));
        }

        return text.Append(Help.Length > 0 ? "\nhelp: " + Help : "").ToString();
    }

    private void AppendExcerpt(StringBuilder text, string line)
    {
        // Data files have very long lines, so only a window around the mark is shown.
        int column = Span.Column - 1;
        int first = column < ExcerptWidth - 20 ? 0 : column - (ExcerptWidth / 2);
        string window = line.Substring(first, Math.Min(ExcerptWidth, line.Length - first));
        int marks = Math.Max(1, Math.Min(Span.Length, window.Length - (column - first)));
        text.Append("\n  ").AppendJoin("", window.Select(character => char.IsControl(character) ? ' ' : character));
        text.Append("\n  ").Append(' ', column - first).Append('^', marks);
    }
}
