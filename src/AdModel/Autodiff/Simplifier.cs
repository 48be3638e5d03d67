namespace AdModel.Autodiff;

/// <summary>
/// Makes nodes. It folds constants, passes missing data on, and applies the identities that change no rounding.
/// A product with the constant zero is zero, so that zero weights and sparse design matrices cost nothing.
/// </summary>
internal static class Simplifier
{
    public static Scalar Add(Scalar left, Scalar right) =>
        left.Is(0) ? right : right.Is(0) ? left : Commute(Operation.Add, left, right, left.Value + right.Value);

    public static Scalar Subtract(Scalar left, Scalar right) =>
        right.Is(0) ? left
            : left.Is(0) ? Negate(right)
            : Make(Operation.Subtract, [left, right], left.Value - right.Value);

    public static Scalar Multiply(Scalar left, Scalar right)
    {
        (Scalar factor, Scalar other) = right.IsConstant ? (right, left) : (left, right);
        return other.IsMissing || factor.Is(1) ? other
            : factor.Is(0) ? 0
            : factor.Is(-1) ? Negate(other)
            : Commute(Operation.Multiply, left, right, left.Value * right.Value);
    }

    public static Scalar Divide(Scalar left, Scalar right) =>
        right.Is(1) || (left.Is(0) && right.IsVariable)
            ? left
            : Make(Operation.Divide, [left, right], left.Value / right.Value);

    public static Scalar Negate(Scalar operand) =>
        operand.IsVariable && Graph.Current!.OperationOf(operand.Node) == Operation.Negate
        ? Graph.Current[Graph.Current.OperandsOf(operand.Node)[0]]
        : Make(Operation.Negate, [operand], -operand.Value);

    public static Scalar Unary(Operation operation, Scalar operand) =>
        Make(operation, [operand], Operations.Unary(operation, operand.Value));

    public static Scalar Binary(Operation operation, Scalar left, Scalar right) =>
        Make(operation, [left, right], Operations.Binary(operation, left.Value, right.Value));

    /// <summary>Any operation but a call, with its simplifications.</summary>
    public static Scalar Apply(Operation operation, params ReadOnlySpan<Scalar> operands) => operation switch
    {
        Operation.Add => operands[0] + operands[1],
        Operation.Subtract => operands[0] - operands[1],
        Operation.Multiply => operands[0] * operands[1],
        Operation.Divide => operands[0] / operands[1],
        Operation.Select => ScalarMath.Select(operands[0], operands[1], operands[2]),
        Operation.Sum => Sum(operands),
        Operation.Dot => Dot(operands.ToArray()),
        _ => Evaluate(operation, operands),
    };

    public static Scalar Sum(ReadOnlySpan<Scalar> terms)
    {
        Span<Scalar> kept = terms.Length < 64 ? stackalloc Scalar[terms.Length + 1] : new Scalar[terms.Length + 1];
        (int count, double constant) = (0, 0);
        foreach (Scalar term in terms)
        {
            if (term.IsConstant)
            {
                constant += term.Value;
            }
            else
            {
                kept[count++] = term;
            }
        }

        if (constant != 0 || count == 0)
        {
            kept[count++] = constant;
        }

        return count == 1 ? kept[0] : count == 2 ? kept[0] + kept[1] : Evaluate(Operation.Sum, kept[..count]);
    }

    /// <summary>The sum of the products of adjacent pairs. It overwrites them.</summary>
    public static Scalar Dot(Span<Scalar> pairs)
    {
        (int count, double constant) = (0, 0);
        for (int index = 0; index < pairs.Length; index += 2)
        {
            (Scalar left, Scalar right) = (pairs[index], pairs[index + 1]);
            if (left.IsMissing || right.IsMissing)
            {
                return left.IsMissing ? left : right;
            }

            if (left.IsConstant && right.IsConstant)
            {
                constant += left.Value * right.Value;
            }
            else if (!left.Is(0) && !right.Is(0))
            {
                (pairs[count++], pairs[count++]) = (left, right);
            }
        }

        return constant + (count == 0 ? 0 : count == 2 ? pairs[0] * pairs[1] : Evaluate(Operation.Dot, pairs[..count]));
    }

    private static Scalar Evaluate(Operation operation, ReadOnlySpan<Scalar> operands)
    {
        Span<double> values = operands.Length < 128 ? stackalloc double[operands.Length] : new double[operands.Length];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = operands[index].Value;
        }

        return Make(operation, operands, Operations.Evaluate(operation, values));
    }

    private static Scalar Commute(Operation operation, Scalar left, Scalar right, double value) =>
        Make(operation, left.Node <= right.Node ? [left, right] : [right, left], value);

    public static Scalar Make(Operation operation, ReadOnlySpan<Scalar> operands, double value)
    {
        bool varies = false;
        foreach (Scalar operand in operands)
        {
            if (operand.IsMissing)
            {
                return operand;
            }

            varies |= operand.IsVariable;
        }

        return varies ? Graph.Current!.Add(operation, operands, value) : value;
    }
}
