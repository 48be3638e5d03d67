using System.Runtime.InteropServices;
using AdModel.Diagnostics;
using AdModel.Language.Scanning;

namespace AdModel.Language.Preprocessing;

/// <summary>The tokens under one heading, with macros and includes resolved.</summary>
internal sealed record Section(SectionKind Kind, Token Heading, List<Token> Tokens);

/// <summary>Carries out the <c>#</c> lines of a model and divides what is left into sections.</summary>
internal sealed class Preprocessor
{
    private readonly Func<string, SourceText, SourceText?> _include;
    private readonly MacroExpander _expander = new();
    private readonly List<Section> _sections = [];

    // Files are known by their contents, since one file may be reached by several paths.
    private readonly HashSet<string> _readOnce = [];
    private Section _current;
    private int _includeDepth;
    private int _includes;
    private long _includedCharacters;

    private Preprocessor(SourceText source, Func<string, SourceText, SourceText?> include)
    {
        _include = include;
        _current = new Section(SectionKind.Preamble, new Token(TokenKind.Heading, "", new(source, 0, 0)), []);
        _sections.Add(_current);
    }

    public static List<Section> Run(SourceText source, Func<string, SourceText, SourceText?> include)
    {
        var preprocessor = new Preprocessor(source, include);
        preprocessor.Process(Scanner.Scan(new SourceText("<built-in>", SystemHeaders.Macros), ScanMode.Cpp));
        preprocessor.Process(InCompilerOrder(Scanner.Scan(source, ScanMode.Code)));
        return preprocessor._sections;
    }

    /// <summary>ADMB moves GLOBALS_SECTION to the top and TOP_OF_MAIN_SECTION to the end, and macros follow.</summary>
    private static List<Token> InCompilerOrder(List<Token> tokens)
    {
        List<Token> first = new(tokens.Count), middle = new(tokens.Count), last = [];
        List<Token> target = first;
        foreach (Token token in tokens)
        {
            if (token.Kind == TokenKind.Heading)
            {
                target = Headings.KindOf(token) switch
                {
                    SectionKind.Globals => first,
                    SectionKind.TopOfMain => last,
                    _ => middle,
                };
            }

            target.Add(token);
        }

        first.AddRange(middle);
        first.AddRange(last);
        return first;
    }

    private void Process(List<Token> tokens)
    {
        var conditions = new OpenConditions(_expander);
        int start = 0;
        for (int end = 0; end <= tokens.Count; end++)
        {
            Token? token = end < tokens.Count ? tokens[end] : null;
            if (token is { Kind: not (TokenKind.Directive or TokenKind.Heading) })
            {
                continue;
            }

            if (conditions.IsActive)
            {
                _expander.Expand(CollectionsMarshal.AsSpan(tokens)[start..end], _current.Tokens);
            }

            start = end + 1;
            if (token is Directive { Parts: [_, ..] } directive)
            {
                if (!conditions.TryApply(directive) && conditions.IsActive)
                {
                    Apply(directive);
                }
            }
            else if (token?.Kind == TokenKind.Heading && conditions.IsActive)
            {
                _sections.Add(_current = new Section(Headings.KindOf(token), token, []));
            }
        }

        conditions.EnsureClosed();
    }

    private void Apply(Directive directive)
    {
        List<Token> parts = directive.Parts;
        SourceSpan line = directive.Span.Through(parts[^1].Span);
        switch (parts[0].Text)
        {
            case "define":
                _expander.Macros[Macro.NameIn(parts)] = Macro.Read(parts);
                break;
            case "undef":
                _expander.Macros.Remove(Macro.NameIn(parts));
                break;
            case "include":
                Include(directive);
                break;
            case "pragma" when parts is [_, { Text: "once" }]:
                _readOnce.Add(line.Source!.Text);
                break;
            case "pragma" or "line" or "warning":
                break;
            case "error":
                throw new ModelException(SyntaxMessages.ErrorDirective(line));
            default:
                throw new ModelException(
                    SyntaxMessages.UnknownDirective(directive.Span.Through(parts[0].Span), parts[0].Text));
        }
    }

    private void Include(Directive directive)
    {
        (string name, SourceSpan span) = IncludedName(directive);
        SourceText? file = _include(name, directive.Span.Source!);
        if (file is null && !SystemHeaders.Contains(name))
        {
            throw new ModelException(SyntaxMessages.IncludeNotFound(span, name));
        }

        if (file is null || _readOnce.Contains(file.Text))
        {
            return;
        }

        CountInclude(file, span);
        bool isTemplate = name.EndsWith(".tpl", StringComparison.OrdinalIgnoreCase);
        List<Token> tokens = Scanner.Scan(
            file, directive.AmongDeclarations ? ScanMode.Declarations : isTemplate ? ScanMode.Code : ScanMode.Cpp);
        Section including = _current;
        bool isLibrary = IsLibrary(tokens) && _readOnce.Add(file.Text);
        Process(tokens);
        _current = isLibrary ? including : _current;
        _includeDepth--;
    }

    private void CountInclude(SourceText file, SourceSpan span)
    {
        if (++_includeDepth > SyntaxLimits.IncludeDepth)
        {
            throw new ModelException(SyntaxMessages.IncludesTooDeep(span, SyntaxLimits.IncludeDepth));
        }

        _includedCharacters += file.Text.Length;
        if (++_includes > SyntaxLimits.Includes || _includedCharacters > SyntaxLimits.IncludedCharacters)
        {
            throw new ModelException(
                SyntaxMessages.TooMuchIncluded(span, SyntaxLimits.Includes, SyntaxLimits.IncludedCharacters));
        }
    }

    /// <summary>
    /// A library holds whole functions and globals, and nothing that belongs to the including section.
    /// </summary>
    private static bool IsLibrary(List<Token> tokens) =>
        tokens.Find(token => token is not Directive)?.Kind == TokenKind.Heading
        && tokens.TrueForAll(token => token.Kind != TokenKind.Heading
            || Headings.KindOf(token) is SectionKind.Function or SectionKind.Separable or SectionKind.Globals);

    private (string Name, SourceSpan Span) IncludedName(Directive directive)
    {
        List<Token> parts = directive.Parts[1..];
        if (parts is [{ Kind: TokenKind.Name }, ..])
        {
            _expander.Expand(CollectionsMarshal.AsSpan(directive.Parts)[1..], parts = []);
        }

        // Backslashes in a file name are not escapes.
        if (parts is [{ Kind: TokenKind.Text, Text.Length: > 2 } quoted, ..])
        {
            return (quoted.Text[1..^1], quoted.Span);
        }

        int close = parts.FindIndex(part => part.Text == ">");
        if (close < 2 || parts[0].Text != "<")
        {
            throw new ModelException(SyntaxMessages.BadInclude(directive.Span.Through(directive.Parts[^1].Span)));
        }

        string name = string.Concat(parts[1..close].Select(part => part.FollowsSpace ? " " + part.Text : part.Text));
        return (name.Trim(), parts[0].Span.Through(parts[close].Span));
    }
}
