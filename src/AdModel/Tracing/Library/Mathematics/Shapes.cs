using AdModel.Autodiff;
using AdModel.Language.Syntax;

namespace AdModel.Tracing.Library;

/// <summary>Functions that rearrange arrays, and methods that fill them.</summary>
internal static class Shapes
{
    public static void AddTo(BuiltinTable table)
    {
        table.Function("trans", 1, call => Products.Transpose(call.Matrix(0)));
        table.Function("row extract_row", 2, call =>
            Elementwise.Copy(call.Matrix(0).Row(call.Integer(1)), call[0].Type));
        table.Function("column extract_column", 2, call => Column(call.Matrix(0), call.Integer(1)));
        table.Function("diagonal extract_diagonal", 1, call => Diagonal(call.SquareMatrix(0)));
        table.Function("first_difference", 1, call => Differences(call.Vector(0)));
        table.Function("outer_prod", 2, OuterProduct);
        table.Function("identity_matrix", 2, call => Identity(call.Integer(0), call.Integer(1)));
        table.Function("sort", 1, 3, call => call[0].Rank == 2 ? SortRows(call) : Sort(call));
        AddFills(table);
    }

    public static ArrayValue Column(ArrayValue matrix, int column) =>
        ArrayValue.Vector(matrix.Type, matrix.First, [.. matrix.Rows.ToArray().Select(row => row.At(column))]);

    public static ArrayValue Diagonal(ArrayValue matrix) => ArrayValue.Vector(
        matrix.Type, matrix.First, [.. matrix.Rows.ToArray().Select((row, position) => row.Numbers[position])]);

    public static ArrayValue Identity(int first, int last)
    {
        var matrix = ArrayValue.Matrix(NumberType.Plain, first, last, first, last);
        for (int position = 0; position < matrix.Length; position++)
        {
            matrix.Rows[position].Numbers[position] = 1;
        }

        return matrix;
    }

    /// <summary>Gives each element of argument 0, in order, the next number.</summary>
    public static Value Fill(Call call, Func<Scalar> next)
    {
        call.Set(0, Elementwise.Map(call[0], call.RealType, _ => next()));
        return Value.Void;
    }

    private static void AddFills(BuiltinTable table)
    {
        static bool IsMatrix(Value target) => target.Rank == 2;

        table.Method("fill_seqadd", target => target.IsArray, 2, 2, call => FillSequence(call, Cells(call[0]), 1));
        table.Method("colfill_seqadd", IsMatrix, 3, 3, call => FillSequence(call, ColumnCells(call), 2));
        table.Method("rowfill_seqadd", IsMatrix, 3, 3, call => FillSequence(call, Cells(RowOf(call)), 2));
        table.Method("colfill", IsMatrix, 2, 2, FillColumn);
        table.Method("rowfill", IsMatrix, 2, 2, call => Assign(call, RowOf(call), call.Vector(2)));
        table.Method("fill", target => target.Rank == 1, 1, 1, FillFromText);
        table.Function("nograd_assign", 2, call =>
            Assign(call, call[0], Elementwise.Map(call.Numeric(1), call.RealType, ScalarMath.Detach)));
    }

    private static Value Assign(Call call, Value target, Value source)
    {
        Assignment.Assign(call.Machine, target, source);
        return Value.Void;
    }

    private static ArrayValue RowOf(Call call) => call.Matrix(0).Row(call.Integer(1));

    private static IEnumerable<Value> Cells(Value array) => array.Array.Vectors()
        .SelectMany(vector => Enumerable.Range(vector.First, vector.Length).Select(vector.Element));

    private static IEnumerable<Value> ColumnCells(Call call)
    {
        int column = call.Integer(1);
        return call.Matrix(0).Rows.ToArray().Select(row => row.Element(column));
    }

    private static Value FillSequence(Call call, IEnumerable<Value> cells, int firstArgument)
    {
        // The step is added each time, as ADMB adds it, so that the last digits agree.
        (Scalar next, Scalar step) = (call.Number(firstArgument), call.Number(firstArgument + 1));
        foreach (Value cell in cells)
        {
            Assign(call, cell, call.Real(next));
            next += step;
        }

        return Value.Void;
    }

    private static Value FillColumn(Call call)
    {
        ArrayValue source = Elementwise.Align(call.Machine, call.Matrix(0), call.Vector(2));
        foreach ((int position, Value cell) in ColumnCells(call).Index())
        {
            Assign(call, cell, source.Element(source.First + position));
        }

        return Value.Void;
    }

    private static Value FillFromText(Call call)
    {
        Value list = new ArrayType(call[0].Type, 1).Construct(call.Machine, [new TextValue(call.Text(1))]);
        ListNode.Fill(call.Machine, call.Vector(0), list.Array, mayBeShort: false);
        return Value.Void;
    }

    private static ArrayValue Differences(ArrayValue vector) => ArrayValue.Vector(
        vector.Type,
        vector.First,
        [.. vector.Flatten().Zip(vector.Flatten().Skip(1), (before, after) => after - before)]);

    private static Value OuterProduct(Call call)
    {
        (ArrayValue left, ArrayValue right, NumberType type) = (call.Vector(0), call.Vector(1), call.RealType);
        return ArrayValue.OfRows(
            type, 2, left.First, [.. left.Flatten().Select(a => Elementwise.Map(right, type, b => a * b).Share())]);
    }

    /// <summary>
    /// The indices that put a vector in rising order. The graph is good for as long as that order is.
    /// </summary>
    public static int[] Order(Machine machine, ArrayValue keys)
    {
        int[] order = [.. Enumerable.Range(keys.First, keys.Length).OrderBy(index => keys.At(index).Value)];
        foreach ((int lower, int higher) in order.Zip(order.Skip(1)))
        {
            machine.Fix(
                Arithmetic.Apply(machine, BinaryOperator.Less, keys.At(higher), keys.At(lower), false), "a sort");
        }

        return order;
    }

    private static Value Sort(Call call)
    {
        ArrayValue vector = call.Vector(0);
        int[] order = Order(call.Machine, vector);
        if (call.Count > 1 && call[1].IsArray)
        {
            var indices = ArrayValue.Vector(NumberType.Integer, 1, [.. order.Select(index => (Scalar)index)]);
            ListNode.Fill(call.Machine, call.Vector(1), indices, mayBeShort: false);
        }

        return ArrayValue.Vector(vector.Type, vector.First, [.. order.Select(vector.At)]);
    }

    private static Value SortRows(Call call)
    {
        ArrayValue matrix = call.Count > 1 ? call.Matrix(0) : throw call.Wrong(0, "a vector, unless a column follows");
        IEnumerable<ArrayValue> rows = Order(call.Machine, Column(matrix, call.Integer(1))).Select(matrix.Row);
        return ArrayValue.OfRows(
            matrix.Type, 2, matrix.First, [.. rows.Select(row => Elementwise.Copy(row, row.Type))]);
    }
}
