using System.Globalization;
using System.Runtime.InteropServices;
using AdModel.Diagnostics;
using AdModel.Language.Scanning;

namespace AdModel.Language.Preprocessing;

/// <summary>
/// Replaces macros as the C preprocessor does. Tokens from a macro's body take the position of
/// its use, while those of its arguments keep their own.
/// </summary>
internal sealed class MacroExpander
{
    private int _spent;
    private int _depth;

    public Dictionary<string, Macro> Macros { get; } = [];

    public void Expand(ReadOnlySpan<Token> tokens, List<Token> output)
    {
        var reader = new Reader(tokens);
        bool startsLine = false;
        while (reader.Next() is { } next)
        {
            Token token = startsLine ? next with { StartsLine = true } : next;
            startsLine = false;
            if (token.Kind != TokenKind.Name || token.IsFinal || !Macros.TryGetValue(token.Text, out Macro? macro))
            {
                output.Add(token.Text is "__LINE__" or "__FILE__" ? Position(token) : token);
            }
            else if (macro.IsExpanding)
            {
                output.Add(token with { IsFinal = true });
            }
            else if (macro.Parameters is not null && reader.Peek()?.Text != "(")
            {
                output.Add(token);
            }
            else
            {
                SourceSpan use = token.Span;
                List<List<Token>> arguments = macro.Parameters is null ? [] : ReadArguments(ref reader, macro, ref use);
                reader.Push(macro, Substitute(macro, arguments, use), token.FollowsSpace);
                startsLine = token.StartsLine;
            }
        }
    }

    private static Token Position(Token name) => name.Text == "__LINE__"
        ? name with { Kind = TokenKind.Number, Text = name.Span.Line.ToString(CultureInfo.InvariantCulture) }
        : name with { Kind = TokenKind.Text, Text = Literals.Quote(name.Span.Source?.Path ?? "") };

    private List<List<Token>> ReadArguments(ref Reader reader, Macro macro, ref SourceSpan use)
    {
        int expected = macro.Parameters!.Count;
        List<List<Token>> arguments = [[]];
        reader.Next();
        for (int depth = 0; reader.Next() is { IsEnd: false, Kind: not TokenKind.TemplateLine } token;)
        {
            Spend(token, use);
            depth += token.Text switch { "(" => 1, ")" => -1, _ => 0 };
            if (depth < 0)
            {
                use = use.Through(token.Span);
                if (macro.IsVariadic && arguments.Count == expected - 1)
                {
                    arguments.Add([]);
                }

                return arguments.Count == expected || (expected == 0 && arguments is [[]])
                    ? arguments
                    : throw new ModelException(
                        SyntaxMessages.MacroArgumentCount(use, macro.Name, expected, arguments.Count));
            }

            if (token.Text == "," && depth == 0 && !(macro.IsVariadic && arguments.Count == expected))
            {
                arguments.Add([]);
            }
            else
            {
                arguments[^1].Add(token);
            }
        }

        throw new ModelException(SyntaxMessages.UnclosedMacroCall(use, macro.Name));
    }

    private List<Token> Substitute(Macro macro, List<List<Token>> arguments, SourceSpan use)
    {
        List<Token> result = [];
        List<Token> body = macro.Body;
        int operandStart = 0;
        for (int index = 0; index < body.Count; index++)
        {
            bool pastes = body[index].Text == "##" && index + 1 < body.Count;
            index += pastes ? 1 : 0;
            Spend(body[index], use);
            int start = result.Count;
            bool followsSpace = body[index].FollowsSpace;
            Token? following = index + 1 < body.Count ? body[index + 1] : null;
            if (body[index].Text == "#" && following is not null && macro.ParameterIndex(following) >= 0)
            {
                result.Add(Stringize(arguments[macro.ParameterIndex(body[++index])], use));
            }
            else if (macro.ParameterIndex(body[index]) is >= 0 and int parameter)
            {
                AppendArgument(arguments[parameter], asWritten: pastes || following?.Text == "##", result, use);
            }
            else
            {
                result.Add(body[index] with { Span = use });
            }

            for (int added = start; added < result.Count; added++)
            {
                Spend(result[added], use);
                result[added] = result[added] with
                {
                    StartsLine = false,
                    FollowsSpace = added == start ? followsSpace : result[added].FollowsSpace,
                };
            }

            // An empty argument on either side leaves nothing to join.
            if (pastes && start > operandStart && start < result.Count)
            {
                Paste(result, start, use);
            }

            operandStart = pastes ? operandStart : start;
        }

        return result;
    }

    private void AppendArgument(List<Token> argument, bool asWritten, List<Token> result, SourceSpan use)
    {
        if (asWritten)
        {
            result.AddRange(argument);
            return;
        }

        if (++_depth > SyntaxLimits.Nesting)
        {
            throw new ModelException(SyntaxMessages.TooDeep(use, SyntaxLimits.Nesting));
        }

        Expand(CollectionsMarshal.AsSpan(argument), result);
        _depth--;
    }

    private static Token Stringize(List<Token> argument, SourceSpan use)
    {
        string text = string.Concat(
            argument.Select((token, index) => index > 0 && token.FollowsSpace ? " " + token.Text : token.Text));
        return new Token(TokenKind.Text, Literals.Quote(text), use);
    }

    // Two tokens that do not make one stay apart, as the compilers that old models were written for left them.
    private void Paste(List<Token> tokens, int right, SourceSpan use)
    {
        string text = tokens[right - 1].Text + tokens[right].Text;
        (TokenKind kind, int length) = Lexemes.Measure(text);
        if (length == text.Length)
        {
            tokens[right - 1] = new Token(kind, text, use) { FollowsSpace = tokens[right - 1].FollowsSpace };
            tokens.RemoveAt(right);
            Spend(tokens[right - 1], use);
        }
    }

    private void Spend(Token token, SourceSpan use)
    {
        _spent += token.Text.Length + 1;
        if (_spent > SyntaxLimits.ExpandedCharacters)
        {
            throw new ModelException(SyntaxMessages.ExpansionTooLarge(use, SyntaxLimits.ExpandedCharacters));
        }
    }

    /// <summary>Hands out the tokens of unfinished expansions first, then those of the text.</summary>
    private ref struct Reader(ReadOnlySpan<Token> tokens)
    {
        private readonly Stack<(Token? Token, Macro? Finished)> _pending = [];
        private ReadOnlySpan<Token> _rest = tokens;

        public readonly void Push(Macro macro, List<Token> expansion, bool followsSpace)
        {
            macro.IsExpanding = true;
            _pending.Push((null, macro));
            for (int index = expansion.Count - 1; index >= 0; index--)
            {
                _pending.Push((index > 0 ? expansion[index] : expansion[0] with { FollowsSpace = followsSpace }, null));
            }
        }

        public readonly Token? Peek()
        {
            while (_pending.TryPeek(out (Token? Token, Macro? Finished) top))
            {
                if (top.Finished is null)
                {
                    return top.Token;
                }

                top.Finished.IsExpanding = false;
                _pending.Pop();
            }

            return _rest.IsEmpty ? null : _rest[0];
        }

        public Token? Next()
        {
            Token? next = Peek();
            if (next is not null && !_pending.TryPop(out _))
            {
                _rest = _rest[1..];
            }

            return next;
        }
    }
}
