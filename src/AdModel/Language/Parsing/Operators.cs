using AdModel.Language.Syntax;

namespace AdModel.Language.Parsing;

/// <summary>How tightly an operator binds, from loosest to tightest, as in C.</summary>
internal enum Precedence
{
    None,
    Comma,
    Assignment,
    Conditional,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Comparison,
    Shift,
    Sum,
    Product,
    Prefix,
}

internal static class Operators
{
    public static (Precedence Level, BinaryOperator? Operator) Infix(string text) => text switch
    {
        "," => (Precedence.Comma, BinaryOperator.Comma),
        "=" => (Precedence.Assignment, null),
        "+=" or "-=" or "*=" or "/=" or "%=" or "&=" or "|=" or "^=" or "<<=" or ">>=" =>
            (Precedence.Assignment, Infix(text[..^1]).Operator),
        "?" => (Precedence.Conditional, null),
        "||" or "or" => (Precedence.Or, BinaryOperator.Or),
        "&&" or "and" => (Precedence.And, BinaryOperator.And),
        "|" => (Precedence.BitOr, BinaryOperator.BitOr),
        "^" => (Precedence.BitXor, BinaryOperator.BitXor),
        "&" => (Precedence.BitAnd, BinaryOperator.BitAnd),
        "==" => (Precedence.Equality, BinaryOperator.Equal),
        "!=" => (Precedence.Equality, BinaryOperator.NotEqual),
        "<" => (Precedence.Comparison, BinaryOperator.Less),
        "<=" => (Precedence.Comparison, BinaryOperator.LessOrEqual),
        ">" => (Precedence.Comparison, BinaryOperator.Greater),
        ">=" => (Precedence.Comparison, BinaryOperator.GreaterOrEqual),
        "<<" => (Precedence.Shift, BinaryOperator.ShiftLeft),
        ">>" => (Precedence.Shift, BinaryOperator.ShiftRight),
        "+" => (Precedence.Sum, BinaryOperator.Add),
        "-" => (Precedence.Sum, BinaryOperator.Subtract),
        "*" => (Precedence.Product, BinaryOperator.Multiply),
        "/" => (Precedence.Product, BinaryOperator.Divide),
        "%" => (Precedence.Product, BinaryOperator.Remainder),
        ".*" => (Precedence.Product, BinaryOperator.ElementMultiply),
        "./" => (Precedence.Product, BinaryOperator.ElementDivide),
        _ => (Precedence.None, null),
    };

    public static UnaryOperator? Prefix(string text) => text switch
    {
        "+" => UnaryOperator.Plus,
        "-" => UnaryOperator.Negate,
        "!" or "not" => UnaryOperator.Not,
        "~" => UnaryOperator.Complement,
        "*" => UnaryOperator.Dereference,
        "&" => UnaryOperator.AddressOf,
        "++" => UnaryOperator.PreIncrement,
        "--" => UnaryOperator.PreDecrement,
        _ => null,
    };
}
