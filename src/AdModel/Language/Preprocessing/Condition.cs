using System.Runtime.InteropServices;
using AdModel.Diagnostics;
using AdModel.Language.Parsing;
using AdModel.Language.Scanning;
using AdModel.Language.Syntax;

namespace AdModel.Language.Preprocessing;

/// <summary>Evaluates the integer expression of an <c>#if</c> or <c>#elif</c>.</summary>
internal static class Condition
{
    public static bool Holds(List<Token> parts, MacroExpander expander)
    {
        List<Token> tokens = [];
        expander.Expand(CollectionsMarshal.AsSpan(ResolveDefined(parts, expander)), tokens);
        tokens = tokens.ConvertAll(token =>
            token is { Kind: TokenKind.Name, Text: not ("true" or "and" or "or" or "not") }
                ? Truth(token, false)
                : token);
        return Evaluate(ExpressionGrammar.ParseAll(tokens, parts[0])) != 0;
    }

    private static List<Token> ResolveDefined(List<Token> parts, MacroExpander expander)
    {
        List<Token> resolved = [];
        for (ReadOnlySpan<Token> rest = CollectionsMarshal.AsSpan(parts)[1..]; !rest.IsEmpty;)
        {
            (Token? name, int length) = rest switch
            {
                [{ Text: not "defined" }, ..] => (null, 1),
                [_, { Kind: TokenKind.Name } bare, ..] => (bare, 2),
                [_, { Text: "(" }, { Kind: TokenKind.Name } bracketed, { Text: ")" }, ..] => (bracketed, 4),
                _ => throw new ModelException(SyntaxMessages.MissingMacroName(rest[0].Span, "defined")),
            };
            resolved.Add(name is null ? rest[0] : Truth(name, expander.Macros.ContainsKey(name.Text)));
            rest = rest[length..];
        }

        return resolved;
    }

    private static Token Truth(Token place, bool value) => new(TokenKind.Number, value ? "1" : "0", place.Span);

    private static long Evaluate(Expression expression) => expression switch
    {
        NumberLiteral { IsInteger: true } number => (long)number.Value,
        CharacterLiteral character => character.Value,
        UnaryExpression { Operator: UnaryOperator.Plus } unary => Evaluate(unary.Operand),
        UnaryExpression { Operator: UnaryOperator.Negate } unary => -Evaluate(unary.Operand),
        UnaryExpression { Operator: UnaryOperator.Complement } unary => ~Evaluate(unary.Operand),
        UnaryExpression { Operator: UnaryOperator.Not } unary => Evaluate(unary.Operand) == 0 ? 1 : 0,
        ConditionalExpression choice => Evaluate(Evaluate(choice.Condition) != 0 ? choice.WhenTrue : choice.WhenFalse),
        BinaryExpression binary => EvaluateChain(binary),
        _ => throw new ModelException(SyntaxMessages.BadCondition(expression.Span)),
    };

    // A long chain leans to the left, so that side is walked without recursion.
    private static long EvaluateChain(BinaryExpression last)
    {
        Stack<BinaryExpression> chain = [];
        for (BinaryExpression? link = last; link is not null; link = link.Left as BinaryExpression)
        {
            chain.Push(link);
        }

        return chain.Aggregate(Evaluate(chain.Peek().Left), (left, link) => link.Operator switch
        {
            BinaryOperator.And => left != 0 && Evaluate(link.Right) != 0 ? 1 : 0,
            BinaryOperator.Or => left != 0 || Evaluate(link.Right) != 0 ? 1 : 0,
            _ => Apply(link, left, Evaluate(link.Right)),
        });
    }

    private static long Apply(BinaryExpression binary, long left, long right) => binary.Operator switch
    {
        BinaryOperator.Add => left + right,
        BinaryOperator.Subtract => left - right,
        BinaryOperator.Multiply => left * right,
        BinaryOperator.Divide when right != 0 => right == -1 ? -left : left / right,
        BinaryOperator.Remainder when right != 0 => right == -1 ? 0 : left % right,
        BinaryOperator.ShiftLeft => left << (int)right,
        BinaryOperator.ShiftRight => left >> (int)right,
        BinaryOperator.Less => left < right ? 1 : 0,
        BinaryOperator.LessOrEqual => left <= right ? 1 : 0,
        BinaryOperator.Greater => left > right ? 1 : 0,
        BinaryOperator.GreaterOrEqual => left >= right ? 1 : 0,
        BinaryOperator.Equal => left == right ? 1 : 0,
        BinaryOperator.NotEqual => left != right ? 1 : 0,
        BinaryOperator.BitAnd => left & right,
        BinaryOperator.BitXor => left ^ right,
        BinaryOperator.BitOr => left | right,
        _ => throw new ModelException(SyntaxMessages.BadCondition(binary.Span)),
    };
}
