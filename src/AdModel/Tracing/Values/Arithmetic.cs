using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing;

/// <summary>The binary operators on numbers, arrays and objects.</summary>
internal static class Arithmetic
{
    public static Value Apply(Machine machine, BinaryOperator operation, in Value left, in Value right)
    {
        if (left.IsNumber && right.IsNumber)
        {
            NumberType type = Value.Promote(left.Type, right.Type);
            Scalar result = Apply(machine, operation, left.Number, right.Number, type == NumberType.Integer);
            return new Value(result, IsComparison(operation) ? NumberType.Integer : type);
        }

        return left.Rank >= 0 && right.Rank >= 0
            ? ApplyToArrays(machine, operation, left, right)
            : left.Object?.Operate(machine, operation, left, right)
                ?? right.Object?.Operate(machine, operation, left, right)
                ?? throw Refuse(operation, left, right);
    }

    public static Scalar Apply(Machine machine, BinaryOperator operation, Scalar left, Scalar right, bool whole) =>
        operation switch
        {
            BinaryOperator.Add => left + right,
            BinaryOperator.Subtract => left - right,
            BinaryOperator.Multiply or BinaryOperator.ElementMultiply => left * right,
            BinaryOperator.Divide => whole ? Quotient(left, right) : left / right,
            BinaryOperator.ElementDivide => left / right,
            BinaryOperator.Remainder => left - (right * Quotient(left, right)),
            BinaryOperator.Less => Less(left, right),
            BinaryOperator.LessOrEqual => LessOrEqual(left, right),
            BinaryOperator.Greater => Less(right, left),
            BinaryOperator.GreaterOrEqual => LessOrEqual(right, left),
            BinaryOperator.Equal => Equal(left, right),
            BinaryOperator.NotEqual => NotEqual(left, right),
            _ => ApplyToBits(machine, operation, left, right),
        };

    public static ModelException Refuse(BinaryOperator operation, Value left, Value right) =>
        new(RunMessages.NoSuchOperator(Spell(operation), left.Describe(), right.Describe()));

    private static bool IsComparison(BinaryOperator operation) =>
        operation is >= BinaryOperator.Less and <= BinaryOperator.NotEqual;

    private static Scalar Quotient(Scalar left, Scalar right) => right.IsConstant && right.Value == 0
        ? throw new ModelException(RunMessages.IntegerDivisionByZero())
        : Truncate(left / right) + 0.0;

    private static Scalar ApplyToBits(Machine machine, BinaryOperator operation, Scalar left, Scalar right)
    {
        long first = (long)machine.Fix(left, "a bit operation");
        long second = (long)machine.Fix(right, "a bit operation");
        return operation switch
        {
            BinaryOperator.BitAnd => first & second,
            BinaryOperator.BitOr => first | second,
            BinaryOperator.BitXor => first ^ second,
            BinaryOperator.ShiftLeft => first << (int)second,
            _ => first >> (int)second,
        };
    }

    private static Value ApplyToArrays(Machine machine, BinaryOperator operation, Value left, Value right)
    {
        NumberType type = Value.Promote(left.Type, right.Type);
        if (left.IsArray && right.IsArray && operation == BinaryOperator.Multiply)
        {
            return Products.Multiply(machine, left.Array, right.Array, type);
        }

        if (operation is BinaryOperator.ShiftLeft or BinaryOperator.ShiftRight or >= BinaryOperator.BitAnd
            || (left.IsArray && right.IsArray && operation == BinaryOperator.Divide))
        {
            throw Refuse(operation, left, right);
        }

        // ADMB has no integer division of vectors: it converts them to doubles.
        if (type == NumberType.Integer && operation is BinaryOperator.Divide or BinaryOperator.ElementDivide)
        {
            type = NumberType.Plain;
        }

        return Elementwise.Combine(
            machine,
            left,
            right,
            IsComparison(operation) ? NumberType.Integer : type,
            (first, second) => Apply(machine, operation, first, second, whole: false));
    }

    private static string Spell(BinaryOperator operation) =>
        "+ - * / % .* ./ << >> < <= > >= == != & ^ | && || ,".Split(' ')[(int)operation];
}
