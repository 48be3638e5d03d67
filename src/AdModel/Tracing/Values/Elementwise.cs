using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>
/// Applies functions of numbers to arrays of any rank. Results are new arrays with the operand's ranges.
/// </summary>
internal static class Elementwise
{
    public static ArrayValue Copy(ArrayValue source, NumberType type)
    {
        bool truncates = type <= NumberType.Integer && source.Type > NumberType.Integer;
        ArrayValue copy = Map(source, type, truncates ? ScalarMath.Truncate : number => number);
        copy.IsTemporary = false;
        return copy;
    }

    public static Value Map(Value source, NumberType type, Func<Scalar, Scalar> function) =>
        source.IsArray ? Map(source.Array, type, function) : new Value(function(source.Number), type);

    public static ArrayValue Map(ArrayValue source, NumberType type, Func<Scalar, Scalar> function) =>
        Temporary(MapRows(source, type, function));

    /// <summary>Pairs the elements of two arrays of one rank, or each element of an array with a number.</summary>
    public static Value Combine(
        Machine machine, Value left, Value right, NumberType type, Func<Scalar, Scalar, Scalar> function)
    {
        if (left.IsArray && right.IsArray)
        {
            return Temporary(Combine(machine, left.Array, right.Array, type, function));
        }

        return left.IsArray ? MapWithRight(left.Array, right.Number, type, function)
            : right.IsArray ? MapWithLeft(left.Number, right.Array, type, function)
            : new Value(function(left.Number, right.Number), type);
    }

    /// <summary>
    /// The part of <paramref name="other"/> that lies in the range of <paramref name="leader"/>. ADMB's fast build
    /// works over the leader's range unchecked, and real models rely on that where the other array is the wider one.
    /// </summary>
    public static ArrayValue Align(Machine machine, ArrayValue leader, ArrayValue other)
    {
        if (leader.First == other.First && leader.Length == other.Length)
        {
            return other;
        }

        if (leader.IsAllocated && !(other.Contains(leader.First) && other.Contains(leader.Last)))
        {
            throw new ModelException(RunMessages.RangesDiffer(leader.Range, other.Range));
        }

        if (other.IsAllocated)
        {
            machine.Warn(RunMessages.RangeIsWider(leader.Range, other.Range));
        }

        return other.Slice(leader.First, leader.Last);
    }

    public static void RequireSameRank(ArrayValue left, ArrayValue right)
    {
        if (left.Rank != right.Rank)
        {
            throw new ModelException(RunMessages.ShapesDiffer(left.Describe(), right.Describe()));
        }
    }

    private static ArrayValue MapWithRight(
        ArrayValue left, Scalar right, NumberType type, Func<Scalar, Scalar, Scalar> function) =>
        Map(left, type, element => function(element, right));

    private static ArrayValue MapWithLeft(
        Scalar left, ArrayValue right, NumberType type, Func<Scalar, Scalar, Scalar> function) =>
        Map(right, type, element => function(left, element));

    private static ArrayValue Temporary(ArrayValue array)
    {
        array.IsTemporary = true;
        return array;
    }

    private static ArrayValue MapRows(ArrayValue source, NumberType type, Func<Scalar, Scalar> function)
    {
        if (source.Rank > 1)
        {
            var rows = new ArrayValue[source.Length];
            for (int row = 0; row < rows.Length; row++)
            {
                rows[row] = MapRows(source.Rows[row], type, function);
            }

            return ArrayValue.OfRows(type, source.Rank, source.First, rows);
        }

        Scalar[] numbers = source.Numbers.ToArray();
        for (int index = 0; index < numbers.Length; index++)
        {
            numbers[index] = function(numbers[index]);
        }

        return ArrayValue.Vector(type, source.First, numbers);
    }

    private static ArrayValue Combine(
        Machine machine, ArrayValue left, ArrayValue right, NumberType type, Func<Scalar, Scalar, Scalar> function)
    {
        RequireSameRank(left, right);
        right = Align(machine, left, right);
        if (left.Rank > 1)
        {
            var rows = new ArrayValue[left.Length];
            for (int row = 0; row < rows.Length; row++)
            {
                rows[row] = Combine(machine, left.Rows[row], right.Rows[row], type, function);
            }

            return ArrayValue.OfRows(type, left.Rank, left.First, rows);
        }

        Scalar[] numbers = left.Numbers.ToArray();
        Span<Scalar> others = right.Numbers;
        for (int index = 0; index < numbers.Length; index++)
        {
            numbers[index] = function(numbers[index], others[index]);
        }

        return ArrayValue.Vector(type, left.First, numbers);
    }
}
