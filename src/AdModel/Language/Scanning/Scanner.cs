using AdModel.Diagnostics;

namespace AdModel.Language.Scanning;

internal enum ScanMode
{
    /// <summary>A C++ file, which has no sections.</summary>
    Cpp,

    /// <summary>A template, outside the sections that hold declarations.</summary>
    Code,

    /// <summary>A template, in a section where only <c>!!</c> lines and LOCAL_CALCS are C++.</summary>
    Declarations,
}

/// <summary>
/// Splits a file into tokens. Like ADMB, it decides line by line what is C++ and what is template text. The marks
/// of embedded code are dropped and template lines are bracketed instead, so that C++ runs on from line to line.
/// </summary>
internal sealed class Scanner
{
    private readonly SourceText _source;
    private readonly string _text;
    private readonly List<Token> _tokens = [];
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _spellings =
        new HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private ScanMode _mode;
    private int _position;
    private int _lineStart;
    private bool _inCalculations;

    /// <summary>The index of the mark that opened a template line which goes on in the next line, or -1.</summary>
    private int _openLine = -1;
    private int _openBrackets;

    private Scanner(SourceText source, ScanMode mode) => (_source, _text, _mode) = (source, source.Text, mode);

    private ReadOnlySpan<char> Rest => _text.AsSpan(_position);

    public static List<Token> Scan(SourceText source, ScanMode mode)
    {
        var scanner = new Scanner(source, mode);
        for (; scanner._position < source.Text.Length; scanner._position++)
        {
            scanner.ScanLine();
        }

        scanner.CloseLine();
        return scanner._tokens;
    }

    private void ScanLine()
    {
        _lineStart = _position;
        bool isTemplateText = _mode == ScanMode.Declarations && !_inCalculations;
        SkipSpace(isCpp: !isTemplateText);
        if (Rest is [] or ['\n', ..])
        {
            return;
        }

        if (Rest[0] == '#')
        {
            ScanDirective(isTemplateText);
        }
        else if (_mode != ScanMode.Cpp && TryScanKeywordLine())
        {
            return;
        }
        else if (!isTemplateText)
        {
            ScanTokens(_tokens, isCpp: true);
        }
        else if (Rest is ['!', '!', ..] or ['@', '@', ..])
        {
            ScanEmbeddedLine();
        }
        else
        {
            ScanTemplateLine();
        }
    }

    private bool TryScanKeywordLine()
    {
        int end = Lexemes.WordEnd(_text, _position);
        if (end - _position < "FUNCTION".Length)
        {
            return false;
        }

        string word = Spelling(end - _position);
        if (Headings.All.TryGetValue(word, out SectionKind kind) || (IsLastOnLine(end) && Headings.Resembles(word)))
        {
            CloseLine();
            _tokens.Add(Take(TokenKind.Heading, word.Length));
            _inCalculations = false;
            _mode = kind is SectionKind.Data or SectionKind.Parameters or SectionKind.Initialization
                or SectionKind.Runtime ? ScanMode.Declarations : ScanMode.Code;
        }
        else if (Headings.OpensCalculations(word) || Headings.ClosesCalculations(word))
        {
            CloseLine();
            Token mark = Take(TokenKind.Invalid, word.Length);
            _inCalculations = Headings.OpensCalculations(word);
            if (_mode != ScanMode.Declarations)
            {
                _tokens.Add(mark);
            }
        }
        else if (word == "FUNCTION_DECLARATION")
        {
            // A prototype, which does not even end the function it stands in.
            ScanTokens([], isCpp: false);
            return true;
        }
        else
        {
            return false;
        }

        ScanAfterKeyword();
        return true;
    }

    private void ScanAfterKeyword()
    {
        SkipSpace(isCpp: false);
        if (_mode == ScanMode.Declarations && !_inCalculations && Rest is not ([] or ['\n', ..]))
        {
            ScanTemplateLine();
        }
        else
        {
            ScanTokens(_tokens, isCpp: false);
        }
    }

    // A macro that stands alone is indented, as ADMB would not take it for C++ otherwise.
    private bool IsLastOnLine(int position) =>
        _text.AsSpan(position).TrimStart(" \t\r") is [] or ['\n', ..] or ['/', '/', ..]
        && (_position == _lineStart || _mode == ScanMode.Declarations && !_inCalculations
            || _text.AsSpan(_position, position - _position).EndsWith("_SECTION"));

    private void ScanEmbeddedLine()
    {
        CloseLine();
        bool isClass = Rest.StartsWith("!!CLASS") && Lexemes.WordEnd(Rest, 2) == "!!CLASS".Length;
        if (isClass || Rest[0] == '@')
        {
            _openLine = _tokens.Count;
            _tokens.Add(Take(TokenKind.MemberLine, isClass ? "!!CLASS".Length : 2));
            ScanTokens(_tokens, isCpp: false);
            CloseLine();
            return;
        }

        _position += Rest.StartsWith("!!USER_CODE") ? "!!USER_CODE".Length : 2;
        SkipSpace(isCpp: true);
        if (Rest is ['#', ..])
        {
            ScanDirective(amongDeclarations: false);
        }
        else
        {
            ScanTokens(_tokens, isCpp: true);
        }
    }

    private void ScanTemplateLine()
    {
        bool opens = _openLine < 0;
        if (opens)
        {
            _openLine = _tokens.Count;
            _tokens.Add(Take(TokenKind.TemplateLine, 0));
        }

        int first = _tokens.Count;
        ScanTokens(_tokens, isCpp: false);
        for (int index = first; index < _tokens.Count; index++)
        {
            _openBrackets += _tokens[index].Text switch { "(" or "[" or "{" => 1, ")" or "]" or "}" => -1, _ => 0 };
        }

        if (_openBrackets <= 0 && _tokens[^1] is not { Kind: TokenKind.Symbol, Text: not (")" or "]" or "}" or ";") })
        {
            CloseLine();
        }
    }

    private void CloseLine()
    {
        if (_openLine >= 0)
        {
            _tokens.Add(new Token(TokenKind.LineEnd, "", _tokens[^1].After));
            (_openLine, _openBrackets) = (-1, 0);
        }
    }

    private void ScanDirective(bool amongDeclarations)
    {
        var directive = new Directive(Take(TokenKind.Symbol, 1).Span, [], amongDeclarations);
        ScanTokens(directive.Parts, isCpp: true);
        _tokens.Add(directive);
    }

    /// <summary>Reads up to the line feed that ends the line.</summary>
    private void ScanTokens(List<Token> tokens, bool isCpp)
    {
        bool isFirst = true;
        for (SkipSpace(isCpp); _position < _text.Length && _text[_position] != '\n'; SkipSpace(isCpp))
        {
            (TokenKind kind, int length) = Lexemes.Measure(Rest);
            tokens.Add(Take(kind, length, isFirst));
            isFirst = false;
        }
    }

    private Token Take(TokenKind kind, int length, bool startsLine = false)
    {
        var token = new Token(kind, Spelling(length), new SourceSpan(_source, _position, length))
        {
            StartsLine = startsLine,
            FollowsSpace = _position > 0 && (char.IsWhiteSpace(_text[_position - 1]) || EndsComment(_position)),
        };
        _position += length;
        return token;
    }

    private bool EndsComment(int position) => _text.AsSpan(0, position) is [.., '*', '/'];

    private string Spelling(int length)
    {
        if (!_spellings.TryGetValue(Rest[..length], out string? spelling))
        {
            _spellings.Set.Add(spelling = _text.Substring(_position, length));
        }

        return spelling;
    }

    private void SkipSpace(bool isCpp)
    {
        while (_position < _text.Length)
        {
            char next = _text[_position];
            if (next == ' ' || Lexemes.IsBlank(next))
            {
                _position++;
            }
            else if (next == '/' && Rest is [_, '/', ..])
            {
                _position = Comments.LineCommentEnd(_text, _position, _mode != ScanMode.Cpp, isCpp);
            }
            else if (next == '/' && Rest is [_, '*', ..])
            {
                SkipBlockComment(isCpp);
            }
            else if (next == '\\' && Rest[1..].TrimStart(" \t\r") is ['\n', ..])
            {
                _position += Rest.IndexOf('\n') + 1;
            }
            else
            {
                return;
            }
        }
    }

    private void SkipBlockComment(bool isCpp)
    {
        bool passesThroughAdmb = _mode != ScanMode.Cpp && isCpp && _position > _lineStart;
        int end = Comments.BlockCommentEnd(_source, _position, passesThroughAdmb);
        if (passesThroughAdmb && _mode == ScanMode.Declarations)
        {
            _inCalculations = Comments.LeavesCalculationsOpen(_text.AsSpan(_position..end), _inCalculations);
        }

        _position = end;
    }
}
