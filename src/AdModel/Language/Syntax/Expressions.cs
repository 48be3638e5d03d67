using AdModel.Diagnostics;

namespace AdModel.Language.Syntax;

internal abstract record Expression(SourceSpan Span);

internal sealed record NumberLiteral(SourceSpan Span, double Value, bool IsInteger) : Expression(Span);

/// <summary>Text with its escapes resolved and adjacent literals joined.</summary>
internal sealed record TextLiteral(SourceSpan Span, string Value) : Expression(Span);

internal sealed record CharacterLiteral(SourceSpan Span, char Value) : Expression(Span);

/// <summary>A name. A qualified one keeps its <c>::</c>, but a leading <c>std::</c> or <c>::</c> is dropped.</summary>
internal sealed record NameExpression(SourceSpan Span, string Name) : Expression(Span);

/// <summary>A call, a functional cast, an index or a slice: only the target tells them apart.</summary>
internal sealed record CallExpression(SourceSpan Span, Expression Target, IReadOnlyList<Expression> Arguments)
    : Expression(Span);

/// <summary>An index in square brackets.</summary>
internal sealed record IndexExpression(SourceSpan Span, Expression Target, IReadOnlyList<Expression> Indices)
    : Expression(Span);

/// <summary><c>target.name</c> or <c>target->name</c>. The span covers the name alone.</summary>
internal sealed record MemberExpression(SourceSpan Span, Expression Target, string Name) : Expression(Span);

internal sealed record UnaryExpression(SourceSpan Span, UnaryOperator Operator, Expression Operand) : Expression(Span);

internal sealed record BinaryExpression(SourceSpan Span, BinaryOperator Operator, Expression Left, Expression Right)
    : Expression(Span);

/// <summary><c>=</c>, or a compound assignment such as <c>+=</c> when there is an operator.</summary>
internal sealed record AssignmentExpression(
    SourceSpan Span, BinaryOperator? Operator, Expression Target, Expression Value) : Expression(Span);

internal sealed record ConditionalExpression(
    SourceSpan Span, Expression Condition, Expression WhenTrue, Expression WhenFalse) : Expression(Span);

/// <summary><c>(type) x</c> or <c>static_cast&lt;type&gt;(x)</c> and its siblings.</summary>
internal sealed record CastExpression(SourceSpan Span, TypeName Type, Expression Operand) : Expression(Span);

internal sealed record NewExpression(SourceSpan Span, TypeName Type, IReadOnlyList<Expression> Arguments)
    : Expression(Span);

/// <summary>Values in braces, as an initialiser.</summary>
internal sealed record ListExpression(SourceSpan Span, IReadOnlyList<Expression> Items) : Expression(Span);

/// <summary>
/// C++ that is recognised but not run, such as a lambda. <paramref name="What"/> names it in messages.
/// </summary>
internal sealed record UnsupportedExpression(SourceSpan Span, string What) : Expression(Span);

internal enum UnaryOperator
{
    Plus,
    Negate,
    Not,
    Complement,
    Dereference,
    AddressOf,
    PreIncrement,
    PreDecrement,
    PostIncrement,
    PostDecrement,
}

internal enum BinaryOperator
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ElementMultiply,
    ElementDivide,
    ShiftLeft,
    ShiftRight,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Or,
    Comma,
}
