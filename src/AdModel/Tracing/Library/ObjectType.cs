namespace AdModel.Tracing.Library;

/// <summary>The type of a kind of <see cref="ObjectValue"/>.</summary>
internal sealed class ObjectType<T>(Func<Call, T> create) : ModelType
    where T : ObjectValue
{
    public override Value Construct(Machine machine, ReadOnlySpan<Value> arguments) =>
        create(new Call(machine, "the constructor", arguments));

    public override int? Distance(Value value) => value.Object is T ? 0 : null;
}
