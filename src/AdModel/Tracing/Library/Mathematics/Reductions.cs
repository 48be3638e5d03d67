using AdModel.Autodiff;
using static AdModel.Autodiff.ScalarMath;

namespace AdModel.Tracing.Library;

/// <summary>Sums, extremes and moments of all the elements of an array.</summary>
internal static class Reductions
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("sum", 1, call => new Value(Sum(call.Numeric(0)), call.WidestType));
        table.Function("size_count", 1, call => Value.Integer(Elements(call.Numeric(0)).Length));
        table.Method("size_count", target => target.IsArray, 0, 0, call => Value.Integer(Elements(call[0]).Length));
        table.Function("norm2 sumsq", 1, call => call.Real(SumOfSquares(call.Numeric(0))));
        table.Function("norm", 1, call => call.Real(Sqrt(SumOfSquares(call.Numeric(0)))));
        table.Function("mean", 1, call => call.Real(Mean(call.Numeric(0))));
        table.Function("var", 1, call => call.Real(Variance(call.Array(0))));
        table.Function("std_dev", 1, call => call.Real(Sqrt(Variance(call.Array(0)))));
        table.Function("max", 1, call => Fold(call, Max));
        table.Function("min", 1, call => Fold(call, Min));
        table.Function("rowsum", 1, call => SumRows(call.Matrix(0)));
        table.Function("colsum", 1, call => SumRows(Products.Transpose(call.Matrix(0))));
        table.Function("trace", 1, call => call.Real(Sum(Shapes.Diagonal(call.SquareMatrix(0)))));
        table.Function("geometric_mean", 1, call =>
            call.Real(Exp(Mean(Elementwise.Map(call.Array(0), call.RealType, Log)))));
        table.Function("cumsum", 1, call =>
        {
            Scalar total = 0;
            return Elementwise.Map(call.Vector(0), call.WidestType, term => total += term);
        });
    }

    public static Scalar Sum(Value numbers) => ScalarMath.Sum(Elements(numbers));

    public static Scalar Mean(Value numbers) => Sum(numbers) / Elements(numbers).Length;

    public static Scalar SumOfSquares(Value numbers)
    {
        ReadOnlySpan<Scalar> elements = Elements(numbers);
        return Dot(elements, elements);
    }

    public static ReadOnlySpan<Scalar> Elements(Value numbers) =>
        numbers.IsNumber ? new[] { numbers.Number }
            : numbers.Rank == 1 ? numbers.Array.Numbers
            : numbers.Array.Flatten();

    /// <summary>The divisor is n, as in ADMB. Centring first keeps the digits that its formula would cancel.</summary>
    private static Scalar Variance(ArrayValue array)
    {
        Scalar mean = Mean(array);
        return SumOfSquares(Elementwise.Map(array, NumberType.Differentiable, x => x - mean)) / Elements(array).Length;
    }

    private static Value Fold(Call call, Func<Scalar, Scalar, Scalar> choose)
    {
        ReadOnlySpan<Scalar> elements = Elements(call.Numeric(0));
        Scalar chosen = elements.IsEmpty ? throw call.Wrong(0, "an array with elements") : elements[0];
        foreach (Scalar element in elements[1..])
        {
            chosen = choose(chosen, element);
        }

        return new Value(chosen, call.WidestType);
    }

    private static ArrayValue SumRows(ArrayValue matrix) =>
        ArrayValue.Vector(matrix.Type, matrix.First, [.. matrix.Rows.ToArray().Select(row => Sum(row))]);
}
