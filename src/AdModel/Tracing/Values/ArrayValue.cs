using System.Runtime.CompilerServices;
using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>
/// A handle on an array of any rank, with its own index range. As in ADMB, a matrix is an array of rows (so it may be
/// ragged), and several handles can share one storage: slices, rows and constructed copies all do.
/// </summary>
internal sealed class ArrayValue
{
    public const int MaximumCells = 50_000_000;

    private ArrayValue[] _rows = [];

    private ArrayValue(NumberType type, int rank) => (Type, Rank) = (type, rank);

    public NumberType Type { get; }

    public int Rank { get; }

    public int First { get; private set; } = 1;

    public int Length { get; private set; }

    public int Last => First + Length - 1;

    public bool IsAllocated => Length > 0;

    /// <summary>The storage of a vector, in which it starts at <see cref="Offset"/>.</summary>
    public Scalar[] Cells { get; private set; } = [];

    public int Offset { get; private set; }

    /// <summary>True if no variable can reach this handle, so that renumbering it has no lasting effect.</summary>
    public bool IsTemporary { get; set; }

    /// <summary>True for the copy that <c>v(indices)</c> gives: assigning to it would not reach <c>v</c>.</summary>
    public bool IsGathered { get; set; }

    /// <summary>The table whose rows this array's first index counts, if it was taken straight from one.</summary>
    public TableValue? Table { get; set; }

    /// <summary>
    /// A vector's elements. Write here only to fill a new array; else use <see cref="Machine.Write"/>.
    /// </summary>
    public Span<Scalar> Numbers => Cells.AsSpan(Offset, Length);

    public ReadOnlySpan<ArrayValue> Rows => _rows.AsSpan(Offset, Length);

    public string Range => IsAllocated ? FormattableString.Invariant($"{First}..{Last}") : "empty";

    public static ArrayValue Unallocated(NumberType type, int rank) => new(type, rank);

    public static ArrayValue Vector(NumberType type, int first, Scalar[] numbers) =>
        new(type, 1) { First = first, Length = numbers.Length, Cells = numbers };

    /// <summary>A vector of zeros.</summary>
    public static ArrayValue Vector(NumberType type, int first, int last) =>
        Vector(type, first, new Scalar[CheckedLength(first, last)]);

    public static ArrayValue OfRows(NumberType type, int rank, int first, ArrayValue[] rows) =>
        new(type, rank) { First = first, Length = rows.Length, _rows = rows };

    /// <summary>A matrix of zeros.</summary>
    public static ArrayValue Matrix(NumberType type, int firstRow, int lastRow, int firstColumn, int lastColumn)
    {
        var rows = new ArrayValue[CheckedLength(firstRow, lastRow)];
        CheckSize((long)rows.Length * CheckedLength(firstColumn, lastColumn));
        for (int row = 0; row < rows.Length; row++)
        {
            rows[row] = Vector(type, firstColumn, lastColumn);
        }

        return OfRows(type, 2, firstRow, rows);
    }

    public static int CheckedLength(int first, int last) => CheckSize(Math.Max(0, (long)last - first + 1));

    public static int CheckSize(long cells) =>
        cells <= MaximumCells ? (int)cells : throw new ModelException(RunMessages.ArrayTooLarge(cells, MaximumCells));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int index) => (uint)(index - First) < (uint)Length;

    /// <summary>A vector's element at its declared index.</summary>
    public Scalar At(int index) => Cells[OffsetOf(index)];

    /// <summary>The row at its declared index. It is the handle itself, not a copy.</summary>
    public ArrayValue Row(int index) => _rows[OffsetOf(index)];

    /// <summary>A vector's element as a place, or the row of a larger array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Value Element(int index) => Rank == 1 ? Value.Place(Cells, OffsetOf(index), Type) : Row(index);

    /// <summary>A view of part of the array that keeps its indices.</summary>
    public ArrayValue Slice(int first, int last)
    {
        var view = new ArrayValue(Type, Rank) { First = first, IsTemporary = true };
        if (first <= last)
        {
            (view.Cells, view._rows, view.Offset) = (Cells, _rows, OffsetOf(first));
            view.Length = OffsetOf(last) - view.Offset + 1;
        }

        return view;
    }

    /// <summary>A new handle on the same storage.</summary>
    public ArrayValue Share()
    {
        var handle = new ArrayValue(Type, Rank) { Table = Table };
        handle.Adopt(this);
        return handle;
    }

    /// <summary>Points this handle at another's storage and range. See <see cref="Machine.Reshape"/>.</summary>
    public void Adopt(ArrayValue other) =>
        (First, Length, Cells, _rows, Offset) = (other.First, other.Length, other.Cells, other._rows, other.Offset);

    /// <summary>Renumbers this handle alone. See <see cref="Machine.Reshape"/>.</summary>
    public void Shift(int first) => First = first;

    /// <summary>The vectors at the bottom of the array, in order.</summary>
    public IEnumerable<ArrayValue> Vectors() =>
        Rank == 1 ? [this] : _rows.Skip(Offset).Take(Length).SelectMany(row => row.Vectors());

    /// <summary>Every element, in the order of ADMB's files.</summary>
    public Scalar[] Flatten()
    {
        List<Scalar> all = [];
        foreach (ArrayValue vector in Vectors())
        {
            all.AddRange(vector.Numbers);
        }

        return [.. all];
    }

    public string Describe() => Rank switch
    {
        1 => $"a vector ({DescribeRanges()})",
        2 => $"a matrix ({DescribeRanges()})",
        _ => FormattableString.Invariant($"a {Rank}-dimensional array ({DescribeRanges()})"),
    };

    public string DescribeRanges()
    {
        if (Rank == 1 || !IsAllocated)
        {
            return Range;
        }

        string[] inner = [.. _rows.Skip(Offset).Take(Length).Select(row => row.DescribeRanges()).Distinct().Take(2)];
        return $"{Range}, {(inner.Length == 1 ? inner[0] : "ragged")}";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OffsetOf(int index) => Contains(index) ? Offset + index - First : throw OutOfRange(index);

    private ModelException OutOfRange(int index) => new(RunMessages.IndexOutOfRange(index, "the array", Range));
}
