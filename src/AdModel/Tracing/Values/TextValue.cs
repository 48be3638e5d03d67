using AdModel.Language.Syntax;

namespace AdModel.Tracing;

/// <summary>Text: a literal, an <c>adstring</c>, a <c>std::string</c> or an array of characters.</summary>
internal sealed class TextValue(string content) : ObjectValue
{
    public string Content { get; private set; } = content;

    public override string Description => "text";

    public override string AsText() => Content;

    public override void Assign(Machine machine, Value source)
    {
        machine.RequireRealBranch();
        Content = source.Text;
    }

    public override Value? Operate(Machine machine, BinaryOperator operation, Value left, Value right) =>
        (operation, left.Object?.AsText(), right.Object?.AsText()) switch
        {
            (BinaryOperator.Add, { } first, { } second) => new TextValue(first + second),
            (BinaryOperator.Equal, { } first, { } second) => Value.Boolean(first == second),
            (BinaryOperator.NotEqual, { } first, { } second) => Value.Boolean(first != second),
            _ => (Value?)null,
        };

    public override Action Snapshot()
    {
        string saved = Content;
        return () => Content = saved;
    }
}
