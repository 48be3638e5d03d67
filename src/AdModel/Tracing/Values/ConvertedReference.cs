using AdModel.Autodiff;

namespace AdModel.Tracing;

/// <summary>
/// A variable passed to a reference of another type. The function works on a converted copy, so what it assigns has to
/// be carried back.
/// </summary>
internal readonly record struct ConvertedReference(Value Original, Value Copy, Scalar[] Before)
{
    /// <summary>Null if the function has the variable itself, or if ADMB would make a copy too.</summary>
    public static ConvertedReference? Of(ModelType type, Value argument, Value bound) => type switch
    {
        ScalarType when argument.Origin is { Kind: ValueKind.Place } place && place.Cells != bound.Cells =>
            new(place, bound, [bound.Number]),
        ArrayType { SharesStorage: false } when argument.IsArray && argument.Array != bound.Array =>
            new(argument, bound, bound.Array.Flatten()),
        _ => null,
    };

    public void CarryBack(Machine machine)
    {
        if (!Before.AsSpan().SequenceEqual(Copy.IsArray ? Copy.Array.Flatten() : [Copy.Number]))
        {
            Assignment.Assign(machine, Original, Copy);
        }
    }
}
