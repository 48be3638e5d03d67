using AdModel.Autodiff;

namespace AdModel.Tracing;

/// <summary>A type that a variable, an argument or a cast can name.</summary>
internal abstract class ModelType
{
    /// <summary>
    /// The distance of a conversion that ADMB would not compile, and that is taken only as a last resort.
    /// </summary>
    public const int LastResort = 100;

    /// <summary>The value of <c>type x(arguments)</c>, of <c>type x = argument</c> and of a cast.</summary>
    /// <remarks>A number comes back as a new place.</remarks>
    public abstract Value Construct(Machine machine, ReadOnlySpan<Value> arguments);

    /// <summary>
    /// How far a value is from this type, for choosing among overloads: 0 is exact, null is no match.
    /// </summary>
    public abstract int? Distance(Value value);

    /// <summary>What a reference of this type binds to: the value itself if it can, else a converted copy.</summary>
    public virtual Value Refer(Machine machine, Value value) =>
        Distance(value) == 0 ? value : Construct(machine, [value]);
}

/// <summary><c>int</c>, <c>double</c>, <c>dvariable</c> and their synonyms.</summary>
/// <param name="isAlias">True for ADMB's <c>prevariable</c>, whose copies share one number.</param>
internal sealed class ScalarType(NumberType type, bool isAlias = false) : ModelType
{
    public NumberType Type { get; } = type;

    public static Scalar Convert(Value value, NumberType target) =>
        target <= NumberType.Integer && !value.IsWhole ? ScalarMath.Truncate(value.Number) : value.Number;

    public override Value Construct(Machine machine, ReadOnlySpan<Value> arguments) => arguments switch
    {
        [] => Value.Variable(Type),
        [{ Kind: ValueKind.Place } place] when isAlias && place.Type == Type => place,
        [var value] => Value.Variable(Type, Convert(value, Type)),
        _ => throw new ModelException(Diagnostics.RunMessages.NumberHasNoRanges()),
    };

    // C++ prefers any built-in conversion to building a dvariable, and never turns a dvariable into a double.
    public override int? Distance(Value value) =>
        !value.IsNumber ? null
        : value.Type == Type ? 0
        : value.Type == NumberType.Differentiable ? LastResort
        : Type == NumberType.Differentiable ? 4 : 1;

    public override Value Refer(Machine machine, Value value) =>
        value.Kind == ValueKind.Place && value.Type == Type ? value : Construct(machine, [value]);
}

/// <summary><c>auto</c>, and the type parameter of a function template.</summary>
internal sealed class InferredType : ModelType
{
    public override Value Construct(Machine machine, ReadOnlySpan<Value> arguments) => arguments switch
    {
        [{ IsNumber: true } value] => Value.Variable(value.Type, value.Number),
        [{ IsArray: true } value] => value.Array.Share(),
        [var value] => value,
        _ => Value.Variable(NumberType.Differentiable),
    };

    public override int? Distance(Value value) => 1;

    public override Value Refer(Machine machine, Value value) =>
        value.Kind == ValueKind.Number ? Construct(machine, [value]) : value;
}
