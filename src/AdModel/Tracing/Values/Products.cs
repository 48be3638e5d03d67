using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary><c>*</c> between vectors and matrices. Each element of the result is one dot-product node.</summary>
internal static class Products
{
    public static Value Multiply(Machine machine, ArrayValue left, ArrayValue right, NumberType type) =>
        (left.Rank, right.Rank) switch
        {
            (1, 1) => new Value(Dot(machine, left, right), type),
            (2, 1) => TimesVector(machine, left, right, type),
            (1, 2) => TimesVector(machine, Transpose(right), left, type),
            (2, 2) => TimesMatrix(machine, left, Transpose(right), type),
            _ => throw new ModelException(RunMessages.NoSuchOperator("*", left.Describe(), right.Describe())),
        };

    public static ArrayValue Transpose(ArrayValue matrix)
    {
        if (!matrix.IsAllocated)
        {
            return ArrayValue.Unallocated(matrix.Type, 2);
        }

        ArrayValue top = matrix.Rows[0];
        var result = ArrayValue.Matrix(matrix.Type, top.First, top.Last, matrix.First, matrix.Last);
        for (int row = 0; row < matrix.Length; row++)
        {
            ArrayValue source = matrix.Rows[row];
            if (source.First != top.First || source.Length != top.Length)
            {
                throw new ModelException(RunMessages.Expected("a matrix with equal rows", matrix.Describe()));
            }

            for (int column = 0; column < top.Length; column++)
            {
                result.Rows[column].Numbers[row] = source.Numbers[column];
            }
        }

        return result;
    }

    private static Scalar Dot(Machine machine, ArrayValue left, ArrayValue right) =>
        ScalarMath.Dot(left.Numbers, Elementwise.Align(machine, left, right).Numbers);

    private static ArrayValue TimesVector(Machine machine, ArrayValue matrix, ArrayValue vector, NumberType type)
    {
        var numbers = new Scalar[matrix.Length];
        for (int row = 0; row < numbers.Length; row++)
        {
            numbers[row] = Dot(machine, vector, matrix.Rows[row]);
        }

        return ArrayValue.Vector(type, matrix.First, numbers);
    }

    private static ArrayValue TimesMatrix(Machine machine, ArrayValue left, ArrayValue columns, NumberType type)
    {
        var rows = new ArrayValue[left.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = TimesVector(machine, columns, left.Rows[row], type);
        }

        return ArrayValue.OfRows(type, 2, left.First, rows);
    }
}
