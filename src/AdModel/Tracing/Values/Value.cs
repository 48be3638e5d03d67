using System.Runtime.CompilerServices;
using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>
/// The declared type of a number, in the order of promotion. It decides integer division, overloads and whether a
/// copy shares storage. Whether a number depends on parameters is a property of its <see cref="Scalar"/> alone.
/// </summary>
internal enum NumberType : byte
{
    Character,
    Integer,
    Plain,
    Differentiable,
}

internal enum ValueKind : byte
{
    Void,
    Number,

    /// <summary>A number that can be assigned to: a variable or an element of an array.</summary>
    Place,
    Array,
    Object,
}

/// <summary>What an expression gives, and what a variable holds.</summary>
internal readonly struct Value
{
    private readonly Scalar _number;
    private readonly object? _target;

    public Value(Scalar number, NumberType type) => (_number, Type, Kind) = (number, type, ValueKind.Number);

    private Value(object target, int offset, NumberType type, ValueKind kind) =>
        (_target, Offset, Type, Kind) = (target, offset, type, kind);

    private Value(Scalar number, Value origin)
        : this(number, NumberType.Plain) => (_target, Offset) = (origin._target, origin.Offset);

    public static Value Void => default;

    public ValueKind Kind { get; }

    /// <summary>The type of the number, or of an array's elements.</summary>
    public NumberType Type { get; }

    /// <summary>Where a place lies within <see cref="Cells"/>.</summary>
    public int Offset { get; }

    /// <summary>The storage behind a place.</summary>
    public Scalar[] Cells => (Scalar[])_target!;

    public bool IsNumber => Kind is ValueKind.Number or ValueKind.Place;

    public bool IsArray => Kind == ValueKind.Array;

    public bool IsWhole => Type <= NumberType.Integer;

    /// <summary>0 for a number, the count of dimensions for an array, and -1 for anything else.</summary>
    public int Rank => IsNumber ? 0 : IsArray ? Array.Rank : -1;

    public Scalar Number
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Kind == ValueKind.Number ? _number : Kind == ValueKind.Place ? Cells[Offset] : throw Expected("a number");
    }

    public ArrayValue Array => _target as ArrayValue ?? throw Expected("an array");

    public ObjectValue? Object => _target as ObjectValue;

    public string Text => Object?.AsText() ?? throw Expected("text");

    /// <summary>The value with a place replaced by the number that it holds now.</summary>
    public Value Loaded => Kind == ValueKind.Place ? new Value(Cells[Offset], Type) : this;

    /// <summary>The variable that a number is, or was read from by <c>value()</c>; void if there is none.</summary>
    public Value Origin => IsNumber && _target is Scalar[] cells ? Place(cells, Offset, Type) : Void;

    public static implicit operator Value(ArrayValue array) => new(array, 0, array.Type, ValueKind.Array);

    public static implicit operator Value(ObjectValue value) => new(value, 0, default, ValueKind.Object);

    public static Value Integer(double value) => new(value, NumberType.Integer);

    public static Value Boolean(bool value) => Integer(value ? 1 : 0);

    public static Value Plain(Scalar value) => new(value, NumberType.Plain);

    public static Value Place(Scalar[] cells, int offset, NumberType type) => new(cells, offset, type, ValueKind.Place);

    /// <summary>ADMB's <c>value(x)</c>, which a function can take as a <c>double&amp;</c> to set x.</summary>
    public static Value Detached(Value number) => new(ScalarMath.Detach(number.Number), number);

    /// <summary>A new variable. The caller has already converted <paramref name="start"/> to the type.</summary>
    public static Value Variable(NumberType type, Scalar start = default) => Place([start], 0, type);

    /// <summary>The type of the result of arithmetic on two types.</summary>
    public static NumberType Promote(NumberType left, NumberType right) =>
        (NumberType)Math.Max((int)NumberType.Integer, Math.Max((int)left, (int)right));

    /// <summary>True for a number that depends on no parameter, which is then cut to a whole one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPlainIndex(out int whole)
    {
        Scalar number = Kind == ValueKind.Place ? Cells[Offset] : _number;
        whole = double.ConvertToIntegerNative<int>(number.Value);
        return IsNumber && number.IsConstant && Math.Abs(number.Value) < int.MaxValue;
    }

    /// <summary>The value as a message names it, such as "a vector (1..8)".</summary>
    public string Describe() => Kind switch
    {
        ValueKind.Void => "nothing",
        ValueKind.Array => Array.Describe(),
        ValueKind.Object => Object!.Description,
        _ => "a number",
    };

    public ModelException Expected(string what) => new(RunMessages.Expected(what, Describe()));
}
