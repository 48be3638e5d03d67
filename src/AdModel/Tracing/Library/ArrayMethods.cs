using AdModel.Diagnostics;

namespace AdModel.Tracing.Library;

/// <summary>An array's ranges and storage: asking for them and changing them.</summary>
internal static class ArrayMethods
{
    public static void AddTo(BuiltinTable table)
    {
        table.Method("initialize", target => target.Rank >= 0, 0, 0, call => Done(call, Value.Integer(0)));
        table.Method("shift", IsArray, 1, 1, call => Shift(call, call.Array(0)));
        table.Method("rowshift", IsArray, 1, 1, call => Shift(call, call.Matrix(0)));
        table.Method("colshift", IsArray, 1, 1, ShiftColumns);
        table.Method("sub", IsArray, 2, 2, call => call.Array(0).Slice(call.Integer(1), call.Integer(2)));
        table.Method("elem", IsArray, 1, 1, call => call.Array(0).Element(call.Integer(1)));
        table.Method("elem", IsArray, 2, 2, call => call.Array(0).Row(call.Integer(1)).Element(call.Integer(2)));
        table.Method("allocate", IsArray, 0, 14, Allocate);
        table.Method("deallocate", IsArray, 0, 0, Allocate);
        table.Function("allocated", 1, call => Value.Boolean(call.Array(0).IsAllocated));
        AddRange(table, "indexmin", "indexmax", "size", rank: null);
        AddRange(table, "colmin", "colmax", "colsize", rank: 1);
        AddRange(table, "rowmin", "rowmax", "rowsize", rank: 2);
        AddRange(table, "slicemin", "slicemax", "slicesize", rank: 3);
        AddRange(table, "hslicemin", "hslicemax", "hslicesize", rank: 4);
    }

    private static bool IsArray(Value target) => target.IsArray;

    /// <summary>
    /// ADMB names dimensions from the inside out: columns, rows, slices. Each is taken from the first item.
    /// </summary>
    private static void AddRange(BuiltinTable table, string first, string last, string count, int? rank)
    {
        Func<Value, bool> applies = target => target.Rank >= (rank ?? 1);
        table.Method(first, applies, 0, 0, call => Value.Integer(Descend(call.Array(0), rank).First));
        table.Method(last, applies, 0, 0, call => Value.Integer(Descend(call.Array(0), rank).Last));
        table.Method(count, applies, 0, 0, call => Value.Integer(Descend(call.Array(0), rank).Length));
    }

    private static ArrayValue Descend(ArrayValue array, int? rank) =>
        array.Rank > rank && array.IsAllocated ? Descend(array.Rows[0], rank) : array;

    private static Value Done(Call call, Value contents)
    {
        call.Set(0, contents);
        return Value.Void;
    }

    private static Value Shift(Call call, ArrayValue array)
    {
        call.Machine.Reshape(array).Shift(call.Integer(1));
        return array;
    }

    private static Value ShiftColumns(Call call)
    {
        foreach (ArrayValue row in call.Matrix(0).Rows)
        {
            Shift(call, row);
        }

        return call[0];
    }

    private static Value Allocate(Call call)
    {
        ArrayValue array = call.Array(0);
        if (call.Count == 2 && call[1].Rank != array.Rank)
        {
            throw new ModelException(RunMessages.WrongRangeCount(array.Rank, 1));
        }

        call.Machine.Reshape(array).Adopt(call.Count == 2
            ? Elementwise.Map(call.Array(1), array.Type, _ => 0)
            : ArrayType.Allocate(call.Machine, array.Type, array.Rank, call.Arguments[1..]));
        return Value.Void;
    }
}
