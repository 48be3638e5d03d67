using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing;

internal sealed class ConstantNode(Value value) : ExpressionNode
{
    public override Value Evaluate(Frame frame) => value;
}

/// <summary>Text is mutable, so each evaluation of a literal gives a new one.</summary>
internal sealed class TextNode(string text) : ExpressionNode
{
    public override Value Evaluate(Frame frame) => new TextValue(text);
}

internal sealed class LocalNode(int slot) : ExpressionNode
{
    public override Value Evaluate(Frame frame) => frame.Slots[slot];
}

internal sealed class GlobalNode(int slot) : ExpressionNode
{
    public override Value Evaluate(Frame frame) => frame.Machine.Globals[slot];
}

internal sealed class BuiltinVariableNode(int site, Func<Machine, Value> read) : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        frame.Machine.MoveTo(site);
        return read(frame.Machine);
    }
}

internal sealed class AssignmentNode(int site, BinaryOperator? operation, ExpressionNode target, ExpressionNode source)
    : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        // As in C++17, the right side comes first.
        Value right = source.Evaluate(frame).Loaded;
        Value left = target.Evaluate(frame);
        frame.Machine.MoveTo(site);
        if (left.IsArray && left.Array.IsGathered)
        {
            throw new ModelException(RunMessages.NotAssignable());
        }

        if (operation is { } compound)
        {
            Assignment.Update(frame.Machine, compound, left, right);
        }
        else
        {
            Assignment.Assign(frame.Machine, left, right);
        }

        return left;
    }
}

/// <summary>Assignment to a pointer, which from then on stands for the thing that it points to.</summary>
internal sealed class RebindNode(Slot slot, ExpressionNode source) : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Value value = source.Evaluate(frame);
        frame.Machine.RequireRealBranch();
        return slot.In(frame) = value;
    }
}

/// <summary><c>++</c> and <c>--</c>. On an array they move its index range, as in ADMB.</summary>
internal sealed class IncrementNode(int site, ExpressionNode operand, int step, bool givesOldValue) : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Value target = operand.Evaluate(frame);
        Machine machine = frame.Machine;
        machine.MoveTo(site);
        if (target.IsArray)
        {
            machine.Reshape(target.Array).Shift(target.Array.First + step);
            return target;
        }

        Value before = target.Loaded;
        Assignment.Assign(machine, target, new Value(before.Number + step, target.Type));
        return givesOldValue ? before : target;
    }
}

/// <summary><c>{1, 2, 3}</c> is a vector, and a list of those a matrix.</summary>
internal sealed class ListNode(int site, ExpressionNode[] items) : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Value[] values = EvaluateAll(frame, items);
        frame.Machine.MoveTo(site);
        NumberType type = values.Aggregate(NumberType.Integer, (widest, item) => Value.Promote(widest, item.Type));
        if (values.Length == 0 || !values[0].IsArray)
        {
            return ArrayValue.Vector(type, 1, values.Select(item => item.Number).ToArray<Scalar>());
        }

        ArrayValue[] rows = [.. values.Select(item => Elementwise.Copy(item.Array, type))];
        Array.ForEach(rows, row => Elementwise.RequireSameRank(rows[0], row));
        return ArrayValue.OfRows(type, rows[0].Rank + 1, 1, rows);
    }

    /// <summary>Copies a list into an array by position. C lets a list stop short; a declaration does not.</summary>
    public static void Fill(Machine machine, ArrayValue target, ArrayValue list, bool mayBeShort)
    {
        if (list.Length > target.Length || (list.Length < target.Length && !mayBeShort))
        {
            throw new ModelException(RunMessages.ListLength(list.Length, target.Length));
        }

        for (int position = 0; position < list.Length; position++)
        {
            Value element = target.Element(target.First + position);
            Value item = list.Element(list.First + position);
            if (element.IsArray && item.IsArray)
            {
                Fill(machine, element.Array, item.Array, mayBeShort);
            }
            else
            {
                Assignment.Assign(machine, element, item);
            }
        }
    }
}

/// <summary>The declaration of a C++ variable.</summary>
internal sealed class DefinitionNode(Slot slot, ExpressionNode value, bool onlyOnce) : StatementNode
{
    public override Flow Execute(Frame frame)
    {
        if (onlyOnce && slot.In(frame).Kind != ValueKind.Void)
        {
            return Flow.Next;
        }

        if (slot.IsGlobal)
        {
            frame.Machine.RequireRealBranch();
        }

        slot.In(frame) = value.Evaluate(frame);
        frame.Machine.AfterStatement?.Invoke();
        return Flow.Next;
    }
}

/// <summary>A new value of a type: the initialiser of a variable, a cast, or <c>new</c>.</summary>
internal sealed class ConstructNode(int site, ModelType type, ExpressionNode[] arguments, bool isReference = false)
    : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        ReadOnlySpan<Value> values = arguments.Length == 1
            ? [arguments[0].Evaluate(frame)]
            : EvaluateAll(frame, arguments);
        frame.Machine.MoveTo(site);
        return isReference && values.Length == 1
            ? type.Refer(frame.Machine, values[0])
            : type.Construct(frame.Machine, values);
    }
}

/// <summary>A C array of numbers, indexed from zero.</summary>
internal sealed class PlainArrayNode(int site, NumberType type, ExpressionNode?[] lengths, ExpressionNode? list)
    : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Value items = list?.Evaluate(frame) ?? Value.Void;
        List<Value> bounds = [];
        foreach (ExpressionNode? length in lengths)
        {
            Scalar count = length?.Evaluate(frame).Number ?? items.Array.Length;
            bounds.AddRange(Value.Integer(0), Value.Plain(count - 1));
        }

        frame.Machine.MoveTo(site);
        ArrayValue array = ArrayType.Allocate(frame.Machine, type, lengths.Length, [.. bounds]);
        if (list is not null)
        {
            ListNode.Fill(frame.Machine, array, items.Array, mayBeShort: true);
        }

        return array;
    }
}
