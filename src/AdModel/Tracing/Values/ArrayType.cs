using System.Globalization;
using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary><c>dvector</c>, <c>dvar_matrix</c>, <c>i3_array</c> and the rest.</summary>
/// <param name="sharesStorage">
/// True for ADMB's types, where an array constructed from one of the same type shares its storage.
/// </param>
internal sealed class ArrayType(NumberType type, int rank, bool sharesStorage = true) : ModelType
{
    public NumberType Type => type;

    public bool SharesStorage => sharesStorage;

    public override Value Construct(Machine machine, ReadOnlySpan<Value> arguments) => arguments switch
    {
        [] => ArrayValue.Unallocated(type, rank),
        [{ IsArray: true } source] when source.Rank == rank =>
            source.Type == type && sharesStorage ? source.Array.Share() : Elementwise.Copy(source.Array, type),
        [{ Kind: ValueKind.Object } text] when rank <= 2 && text.Object!.AsText() is { } list => ParseBraces(list),
        [var other] => throw other.Expected(ArrayValue.Unallocated(type, rank).Describe().Split(" (")[0]),
        _ => Allocate(machine, type, rank, arguments),
    };

    public override int? Distance(Value value) =>
        !value.IsArray || value.Rank != rank ? null : value.Type == type ? 0 : value.Type < type ? 4 : LastResort;

    /// <summary>
    /// An array of zeros from pairs of lower and upper indices. A bound that is itself an array, indexed by the
    /// dimensions before it, makes the array ragged. With too few pairs the innermost arrays stay unallocated.
    /// </summary>
    public static ArrayValue Allocate(Machine machine, NumberType type, int rank, ReadOnlySpan<Value> bounds)
    {
        if (bounds.Length % 2 != 0 || bounds.Length > 2 * rank)
        {
            throw new ModelException(RunMessages.WrongRangeCount(rank, bounds.Length));
        }

        long cells = 0;
        return Allocate(machine, type, rank, bounds, ref cells);
    }

    private static ArrayValue Allocate(
        Machine machine, NumberType type, int rank, ReadOnlySpan<Value> bounds, ref long cells)
    {
        if (bounds.IsEmpty)
        {
            return ArrayValue.Unallocated(type, rank);
        }

        int first = machine.Integer(bounds[0], "a dimension");
        int last = machine.Integer(bounds[1], "a dimension");
        int length = ArrayValue.CheckedLength(first, last);
        ArrayValue.CheckSize(cells += rank == 1 ? length : 4L * length);
        if (rank == 1)
        {
            return ArrayValue.Vector(type, first, last);
        }

        var rows = new ArrayValue[length];
        var inner = new Value[bounds.Length - 2];
        for (int row = 0; row < length; row++)
        {
            for (int bound = 0; bound < inner.Length; bound++)
            {
                Value outer = bounds[bound + 2];
                inner[bound] = outer.IsArray ? outer.Array.Element(first + row) : outer;
            }

            rows[row] = Allocate(machine, type, rank - 1, inner, ref cells);
        }

        return ArrayValue.OfRows(type, rank, first, rows);
    }

    /// <summary>ADMB's text forms: "{1, 2, 3}" for a vector and "{1, 2} {3, 4}" for a matrix.</summary>
    private ArrayValue ParseBraces(string text)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        ArrayValue[] rows = [.. text.Split(['{', '}'], Tidy).Where(row => row != ",")
            .Select(row => ArrayValue.Vector(type, 1, [.. row.Split([',', ' '], Tidy).Select(ParseNumber)]))];
        return !text.TrimStart().StartsWith('{') || (rank == 1 && rows.Length != 1)
            ? throw new ModelException(RunMessages.NotABracedList(text))
            : rank == 1 ? rows[0] : ArrayValue.OfRows(type, 2, 1, rows);

        Scalar ParseNumber(string word) => double.TryParse(word, CultureInfo.InvariantCulture, out double number)
            ? ScalarType.Convert(Value.Plain(number), type)
            : throw new ModelException(RunMessages.NotABracedList(text));
    }
}
