using AdModel.Autodiff;

namespace AdModel.Tracing.Library;

/// <summary>Runs a function of several numbers over arrays of one shape; a number stands for every element.</summary>
internal static class Broadcast
{
    /// <summary>The result has the ranges of the first array among the arguments.</summary>
    public static Value Map(Call call, Func<Scalar[], Scalar> function)
    {
        var arguments = new Value[call.Count];
        for (int position = 0; position < arguments.Length; position++)
        {
            arguments[position] = call.Numeric(position);
        }

        return Map(call.Machine, arguments, call.RealType, new Scalar[arguments.Length], function);
    }

    public static Scalar Sum(Call call, Func<Scalar[], Scalar> function) => Reductions.Sum(Map(call, function));

    private static Value Map(
        Machine machine, Value[] arguments, NumberType type, Scalar[] numbers, Func<Scalar[], Scalar> function)
    {
        int first = Array.FindIndex(arguments, argument => argument.IsArray);
        if (first < 0)
        {
            for (int position = 0; position < numbers.Length; position++)
            {
                numbers[position] = arguments[position].Number;
            }

            return new Value(function(numbers), type);
        }

        ArrayValue leader = arguments[first].Array;
        foreach (Value other in arguments.Where(argument => argument.IsArray))
        {
            Elementwise.RequireSameRank(leader, other.Array);
            Elementwise.Align(machine, leader, other.Array);
        }

        var inner = new Value[arguments.Length];
        IEnumerable<Value> results = Enumerable.Range(leader.First, leader.Length).Select(index =>
        {
            for (int position = 0; position < inner.Length; position++)
            {
                inner[position] = arguments[position].IsArray
                    ? arguments[position].Array.Element(index)
                    : arguments[position];
            }

            return Map(machine, inner, type, numbers, function);
        });
        return leader.Rank == 1
            ? ArrayValue.Vector(type, leader.First, [.. results.Select(result => result.Number)])
            : ArrayValue.OfRows(type, leader.Rank, leader.First, [.. results.Select(result => result.Array)]);
    }
}
