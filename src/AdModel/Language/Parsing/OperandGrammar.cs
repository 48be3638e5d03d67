using AdModel.Language.Scanning;
using AdModel.Language.Syntax;
using Sprache;
using static AdModel.Language.Parsing.Combinators;

namespace AdModel.Language.Parsing;

/// <summary>What an expression can start with: literals, names, brackets, casts and prefix operators.</summary>
internal static class OperandGrammar
{
    public static Parser<Expression> Primary { get; } = Choose(Select);

    private static Parser<Token> AnyToken { get; } = TokenWhere(_ => true);

    private static Parser<Expression> Number { get; } = AnyToken.Spanned((_, token) => Literals.Number(token));

    private static Parser<Expression> Character { get; } = AnyToken.Select(Literals.Character);

    private static Parser<Expression> Truth { get; } =
        AnyToken.Select(word => new NumberLiteral(word.Span, word.Text == "true" ? 1 : 0, IsInteger: true));

    private static Parser<Expression> Text { get; } = TokenWhere(token => token.Kind == TokenKind.Text).Many()
        .Spanned((span, parts) => new TextLiteral(span, string.Concat(parts.Select(Literals.Text))));

    private static Parser<Expression> Name { get; } = input =>
    {
        var start = (TokenInput)input;
        TokenInput at = start;
        string name = TypeGrammar.ReadQualifiedName(ref at, isType: false);
        return Result.Success(new NameExpression(start.Until(at), name), at);
    };

    /// <summary>The type in <c>unsigned int(x)</c>, which is then called like a function.</summary>
    private static Parser<Expression> Conversion { get; } =
        from type in TypeGrammar.BaseType
        from next in Here
        select next.Text == "(" ? new NameExpression(type.Span, type.Name) : throw Unexpected(next, "'('");

    private static Parser<Expression> Bracketed { get; } =
        from open in AnyToken
        from inner in ExpressionGrammar.Sequence
        from close in Expect(")")
        select inner;

    private static Parser<Expression> Braced { get; } = ListOf("{", Choose(_ => ExpressionGrammar.Value), "}")
        .Spanned((span, items) => new ListExpression(span, items));

    private static Parser<Expression> Prefixed { get; } =
        from symbol in Here
        from sign in AnyToken
        from operand in ExpressionGrammar.Operand
        from end in Here
        select new UnaryExpression(symbol.Until(end), Operators.Prefix(sign.Text)!.Value, operand);

    private static Parser<Expression> Cast { get; } = (
        from open in AnyToken
        from type in TypeGrammar.FullType
        from close in Expect(")")
        from operand in ExpressionGrammar.Operand
        select (type, operand)).Spanned((span, cast) => new CastExpression(span, cast.type, cast.operand));

    private static Parser<Expression> NamedCast { get; } = (
        from word in AnyToken
        from open in Expect("<")
        from type in TypeGrammar.FullType.Required("a type")
        from close in Expect(">")
        from operand in ExpressionGrammar.Sequence.Contained(Expect("("), Expect(")"))
        select (type, operand)).Spanned((span, cast) => new CastExpression(span, cast.type, cast.operand));

    private static Parser<Expression> New { get; } =
        from start in Here
        from word in AnyToken
        from type in TypeGrammar.FullType.Required("a type")
        from created in Choose(at => at.Text == "["
            ? Unsupported(SkipLengths, "an array made with new").Select(array => array with { Span = word.Span })
            : ExpressionGrammar.OptionalArguments.Then(arguments =>
                Here.Select(Expression (end) => new NewExpression(start.Until(end), type, arguments))))
        select created;

    private static Parser<Expression> SizeOf { get; } =
        from word in AnyToken
        from operand in Choose(at => at.Text == "(" ? Unsupported(Skipping.Group, "") : ExpressionGrammar.Operand)
        select new UnsupportedExpression(word.Span, word.Text);

    private static Parser<Expression> Lambda { get; } = Unsupported(Skipping.Definition, "a lambda");

    private static Parser<Expression>? Select(TokenInput at) => at.Kind switch
    {
        TokenKind.Number => Number,
        TokenKind.Text => Text,
        TokenKind.Character => Character,
        _ => at.Text switch
        {
            "(" => TypeGrammar.StartsCast(at) ? Cast : Bracketed,
            "{" when at.Previous.Text is "=" or "," or "{" or "(" or "return" || at.Previous.Kind == TokenKind.Name =>
                Braced,
            "[" when Skipping.Group(at).Text is "(" or "{" && Skipping.Find(at, "{").Text == "{" => Lambda,
            "true" or "false" => Truth,
            "static_cast" or "const_cast" or "reinterpret_cast" or "dynamic_cast" => NamedCast,
            "new" => New,
            "sizeof" or "typeid" => SizeOf,
            _ when TypeGrammar.StartsName(at) => at.Next.Text == "(" && IsAlias(at) ? Conversion : Name,
            _ when Keywords.IsFundamental(at.Text) && (at.Next.Text == "(" || Keywords.IsFundamental(at.Next.Text)) =>
                Conversion,
            _ => Operators.Prefix(at.Text) is null ? null : Prefixed,
        },
    };

    private static bool IsAlias(TokenInput at) =>
        Keywords.IsIntegerAlias(at.Text) || at.State.Types.ContainsKey(at.Text);

    private static Parser<Expression> Unsupported(Func<TokenInput, TokenInput> skip, string what) =>
        Skipping.Skip(skip, span => new UnsupportedExpression(span, what));

    private static TokenInput SkipLengths(TokenInput at)
    {
        while (at.Text is "[" or "(")
        {
            at = Skipping.Group(at);
        }

        return at;
    }
}
