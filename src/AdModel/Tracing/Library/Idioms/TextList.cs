using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing.Library;

/// <summary>An <c>adstring_array</c>, or the command line's <c>argv</c>.</summary>
internal sealed class TextList(int first, IEnumerable<TextValue> items) : ObjectValue
{
    public override string Description => "an array of texts";

    public int First { get; private set; } = first;

    public List<TextValue> Items { get; private set; } = [.. items];

    public int Last => First + Items.Count - 1;

    public static void AddTo(BuiltinTable table)
    {
        static bool IsList(Value target) => target.Object is TextList;

        table.Type("adstring_array", new ObjectType<TextList>(call => Create(call, 0)));
        table.Method("indexmin", IsList, 0, 0, call => Value.Integer(ListOf(call).First));
        table.Method("indexmax", IsList, 0, 0, call => Value.Integer(ListOf(call).Last));
        table.Method("size", IsList, 0, 0, call => Value.Integer(ListOf(call).Items.Count));
        table.Method("allocate", IsList, 2, 2, call =>
        {
            call.Set(0, Create(call, 1));
            return Value.Void;
        });
    }

    /// <summary>ADMB writes one text to a line.</summary>
    public override string AsText() => string.Join('\n', Items.Select(item => item.Content));

    public override Value Index(Machine machine, ReadOnlySpan<Value> indices)
    {
        int index = machine.Integer(indices[0], "an index");
        TextValue item = index >= First && index <= Last
            ? Items[index - First]
            : throw new ModelException(
                RunMessages.IndexOutOfRange(index, Description, FormattableString.Invariant($"{First}..{Last}")));
        return indices.Length == 1 ? item : item.Index(machine, indices[1..]);
    }

    public override void Assign(Machine machine, Value source)
    {
        machine.RequireRealBranch();
        TextList other = source.Object as TextList ?? throw source.Expected(Description);
        (First, Items) = (other.First, [.. other.Items.Select(item => Text(item.Content))]);
    }

    public override Value? Operate(Machine machine, BinaryOperator operation, Value left, Value right) =>
        operation == BinaryOperator.Add && left.Object == this
            ? new TextList(First, [.. Items, Text(right.Text)])
            : (Value?)null;

    public override Action Snapshot()
    {
        (int start, List<TextValue> texts) = (First, Items);
        return texts.Aggregate(new Action(() => (First, Items) = (start, texts)), (all, text) => all + text.Snapshot());
    }

    private static TextValue Text(string content) => new(content, first: 1);

    private static TextList ListOf(Call call) => (TextList)call[0].Object!;

    private static TextList Create(Call call, int position)
    {
        if (call.Count == position + 1)
        {
            return call.Object<TextList>(position, "an array of texts");
        }

        (int start, int end) = call.Count > position ? (call.Integer(position), call.Integer(position + 1)) : (1, 0);
        return new TextList(start, Enumerable.Range(0, ArrayValue.CheckedLength(start, end)).Select(_ => Text("")));
    }
}
