using AdModel.Diagnostics;
using AdModel.Language.Scanning;
using AdModel.Language.Syntax;
using Sprache;
using static AdModel.Language.Parsing.Combinators;

namespace AdModel.Language.Parsing;

/// <summary>Operators by precedence climbing. These parsers never fail quietly.</summary>
internal static class ExpressionGrammar
{
    /// <summary>Any expression, the comma operator included.</summary>
    public static Parser<Expression> Sequence { get; } = AtLeast(Precedence.Comma);

    /// <summary>An expression that a comma ends.</summary>
    public static Parser<Expression> Value { get; } = AtLeast(Precedence.Assignment);

    /// <summary>What a prefix operator or a cast applies to.</summary>
    public static Parser<Expression> Operand { get; } = AtLeast(Precedence.Prefix);

    public static Parser<IReadOnlyList<Expression>> Arguments { get; } = ListOf("(", Value, ")");

    public static Parser<IReadOnlyList<Expression>> OptionalArguments { get; } =
        Arguments.XOr(Parse.Return<IReadOnlyList<Expression>>([]));

    private static Parser<IReadOnlyList<Expression>> Indices { get; } = ListOf("[", Value, "]");

    private static Parser<Token> MemberName { get; } = TokenWhere(token => token.Kind == TokenKind.Name);

    /// <summary>Parses tokens that hold one expression and nothing else.</summary>
    public static Expression ParseAll(List<Token> tokens, Token before)
    {
        var at = TokenInput.Over(tokens, before, new ParseState());
        Expression expression = Read(Sequence, ref at);
        return at.AtEnd ? expression : throw Unexpected(at, "an operator");
    }

    private static Parser<Expression> AtLeast(Precedence lowest) => input =>
    {
        var at = (TokenInput)input;
        Expression expression = Climb(ref at, lowest);
        return Result.Success(expression, at);
    };

    private static Expression Climb(ref TokenInput at, Precedence lowest)
    {
        TokenInput start = at;
        ParseState state = Descend(at);
        Expression left = Read(OperandGrammar.Primary, ref at, "a value");
        while (at.Text is "(" or "[" or "." or "->" or "++" or "--")
        {
            left = ApplyPostfix(start, left, ref at);
        }

        while (Operators.Infix(at.Text) is var (level, operation) && level >= lowest)
        {
            CountOperator(at);
            at = at.Next;
            if (level == Precedence.Conditional)
            {
                left = FinishConditional(start, left, ref at);
            }
            else if (level == Precedence.Assignment)
            {
                Expression value = Climb(ref at, level);
                left = new AssignmentExpression(start.Until(at), operation, left, value);
            }
            else
            {
                Expression right = Climb(ref at, level + 1);
                left = new BinaryExpression(start.Until(at), operation!.Value, left, right);
            }
        }

        state.Depth--;
        return left;
    }

    private static ConditionalExpression FinishConditional(TokenInput start, Expression condition, ref TokenInput at)
    {
        Expression whenTrue = Climb(ref at, Precedence.Comma);
        Read(Expect(":"), ref at);
        Expression whenFalse = Climb(ref at, Precedence.Assignment);
        return new ConditionalExpression(start.Until(at), condition, whenTrue, whenFalse);
    }

    private static Expression ApplyPostfix(TokenInput start, Expression target, ref TokenInput at)
    {
        CountOperator(at);
        string symbol = at.Text;
        if (symbol == "(")
        {
            IReadOnlyList<Expression> arguments = Read(Arguments, ref at);
            return new CallExpression(start.Until(at), target, arguments);
        }

        if (symbol == "[")
        {
            IReadOnlyList<Expression> indices =
                at.Next.Text == "]" ? throw Unexpected(at.Next, "an index") : Read(Indices, ref at);
            return new IndexExpression(start.Until(at), target, indices);
        }

        at = at.Next;
        if (symbol is "++" or "--")
        {
            UnaryOperator step = symbol == "++" ? UnaryOperator.PostIncrement : UnaryOperator.PostDecrement;
            return new UnaryExpression(start.Until(at), step, target);
        }

        Token name = Read(MemberName, ref at, "a name");

        // In 'x.ivector::size()' the class only says where to look for the member.
        while (at.Text == "::")
        {
            at = at.Next;
            name = Read(MemberName, ref at, "a name");
        }

        return new MemberExpression(name.Span, target, name.Text);
    }

    private static void CountOperator(TokenInput at)
    {
        if (++at.State.Operators > SyntaxLimits.Operators)
        {
            throw new ModelException(SyntaxMessages.StatementTooLong(at.Span, SyntaxLimits.Operators));
        }
    }
}
