using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing;

/// <summary>Text: a literal, an <c>adstring</c>, a <c>std::string</c> or an array of characters.</summary>
/// <param name="first">The index of the first character: 1 for an <c>adstring</c>.</param>
internal sealed class TextValue(string content, int first = 0) : ObjectValue
{
    public string Content { get; private set; } = content;

    public override string Description => "text";

    /// <summary>The text of a value that is text or one character.</summary>
    public static string? TextOf(Value value) =>
        value is { IsNumber: true, Type: NumberType.Character }
            ? $"{(char)value.Number.Value}"
            : value.Object?.AsText();

    public override string AsText() => Content;

    /// <summary>One character, or the stretch between two indices.</summary>
    public override Value Index(Machine machine, ReadOnlySpan<Value> indices) => indices switch
    {
        [var only] when first == 0 && machine.Integer(only, "an index") == Content.Length =>
            new Value(0, NumberType.Character),
        [var only] => new Value(Content[Offset(machine, only)], NumberType.Character),
        [var start, var end] when Offset(machine, start) <= Offset(machine, end) =>
            new TextValue(Content[Offset(machine, start)..(Offset(machine, end) + 1)], first),
        _ => throw Refuse("take these indices"),
    };

    public override void Assign(Machine machine, Value source)
    {
        machine.RequireRealBranch();
        Content = TextOf(source) ?? throw source.Expected("text");
    }

    public override Value? Operate(Machine machine, BinaryOperator operation, Value left, Value right) =>
        (operation, TextOf(left), TextOf(right)) switch
        {
            (BinaryOperator.Add, { } one, { } other) => new TextValue(one + other, first),
            (BinaryOperator.Equal, { } one, { } other) => Value.Boolean(one == other),
            (BinaryOperator.NotEqual, { } one, { } other) => Value.Boolean(one != other),
            _ => (Value?)null,
        };

    public override Action Snapshot()
    {
        string saved = Content;
        return () => Content = saved;
    }

    private int Offset(Machine machine, Value written)
    {
        int index = machine.Integer(written, "an index");
        return (uint)(index - first) < Content.Length ? index - first : throw new ModelException(
            RunMessages.IndexOutOfRange(
                index, "the text", FormattableString.Invariant($"{first}..{first + Content.Length - 1}")));
    }
}
