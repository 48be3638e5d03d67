using AdModel.Diagnostics;

namespace AdModel.Language.Scanning;

internal enum TokenKind
{
    Name,
    Number,
    Text,
    Character,
    Symbol,

    /// <summary>Text that is no token. It is a mistake only if the preprocessor lets it through.</summary>
    Invalid,

    /// <summary>A section name or FUNCTION.</summary>
    Heading,
    Directive,

    /// <summary>Opens a line that is not C++: declarations, start values or run-time settings.</summary>
    TemplateLine,

    /// <summary>Opens a <c>!!CLASS</c> line.</summary>
    MemberLine,

    /// <summary>Closes a <see cref="TemplateLine"/> or a <see cref="MemberLine"/>.</summary>
    LineEnd,

    /// <summary>Follows the last token of a section.</summary>
    End,
}

/// <summary>A word or symbol as it is spelt. Literals keep their quotes, so text alone identifies a symbol.</summary>
internal record Token(TokenKind Kind, string Text, SourceSpan Span)
{
    public bool StartsLine { get; init; }

    public bool FollowsSpace { get; init; }

    /// <summary>Whether the token stays as it is even if a macro has its name.</summary>
    public bool IsFinal { get; init; }

    public bool IsEnd => Kind is TokenKind.LineEnd or TokenKind.End;

    /// <summary>The empty span just behind the token.</summary>
    public SourceSpan After => new(Span.Source, Span.Start + Span.Length, 0);
}

/// <summary>A preprocessor line. <paramref name="Parts"/> are the tokens after the <c>#</c>.</summary>
/// <param name="AmongDeclarations">Whether a file included here holds declarations rather than C++.</param>
internal sealed record Directive(SourceSpan Span, List<Token> Parts, bool AmongDeclarations)
    : Token(TokenKind.Directive, "#", Span);
