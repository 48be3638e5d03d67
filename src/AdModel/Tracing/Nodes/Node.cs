using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>The local variables of one call of a function or one pass through a section.</summary>
internal sealed class Frame(Machine machine, int slotCount)
{
    public Machine Machine { get; } = machine;

    public Value[] Slots { get; } = new Value[slotCount];

    /// <summary>What <c>return</c> gave.</summary>
    public Value Result { get; set; }
}

/// <summary>
/// An expression with its names resolved. Nodes hold no state, so runs on several threads share them.
/// </summary>
internal abstract class ExpressionNode
{
    /// <summary>The value; a variable or an element comes as a place.</summary>
    public abstract Value Evaluate(Frame frame);

    public static Value[] EvaluateAll(Frame frame, ExpressionNode[] nodes)
    {
        var values = new Value[nodes.Length];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = nodes[index].Evaluate(frame);
        }

        return values;
    }
}

internal abstract class StatementNode
{
    public abstract Flow Execute(Frame frame);
}

/// <summary>Where a variable lives: among the machine's globals or in the frame.</summary>
internal readonly record struct Slot(int Number, bool IsGlobal)
{
    public ref Value In(Frame frame) => ref (IsGlobal ? frame.Machine.Globals : frame.Slots)[Number];
}

/// <summary>Stands for something unsupported. A model that never reaches it runs as if it were not there.</summary>
internal sealed class RefusalNode(Diagnostic refusal) : ExpressionNode
{
    public override Value Evaluate(Frame frame) => throw new ModelException(refusal);
}
