using AdModel.Autodiff;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>
/// <c>x(i, j)</c> and <c>x[i]</c>: an element, a row, a slice <c>v(first, last)</c>, or a gather by a vector.
/// </summary>
/// <param name="name">The target as written, for messages.</param>
internal sealed class IndexNode(int site, SourceSpan name, ExpressionNode target, ExpressionNode[] indices)
    : ExpressionNode
{
    public override Value Evaluate(Frame frame) => Apply(frame, target.Evaluate(frame));

    /// <summary>Most of a model's time goes here, so plain indices within range take a path of their own.</summary>
    public Value Apply(Frame frame, in Value indexed)
    {
        if (!indexed.IsArray || indices.Length == 0)
        {
            return ApplyToOther(frame, indexed);
        }

        ArrayValue array = indexed.Array;
        for (int position = 0; ; position++)
        {
            Value index = indices[position].Evaluate(frame);
            bool isLast = position == indices.Length - 1;
            if (!index.IsPlainIndex(out int whole) || !array.Contains(whole) || (array.Rank == 1 && !isLast))
            {
                return ApplyInGeneral(frame, array, position, index);
            }

            if (isLast)
            {
                return array.Element(whole);
            }

            array = array.Row(whole);
        }
    }

    private Value ApplyToOther(Frame frame, Value indexed)
    {
        Value[] values = EvaluateAll(frame, indices);
        frame.Machine.MoveTo(site);
        return indexed.Object?.Index(frame.Machine, values)
            ?? throw new ModelException(RunMessages.TooManyIndices(name.Text, 0, indices.Length));
    }

    private Value ApplyInGeneral(Frame frame, Value current, int first, Value firstIndex)
    {
        Machine machine = frame.Machine;
        for (int position = first; position < indices.Length; position++)
        {
            Value index = position == first ? firstIndex : indices[position].Evaluate(frame);
            machine.MoveTo(site);
            if (!current.IsArray)
            {
                throw new ModelException(RunMessages.TooManyIndices(name.Text, position, indices.Length));
            }

            ArrayValue array = current.Array;
            if (array.Rank == 1 && indices.Length == 2 && position == 0)
            {
                return Slice(frame, array, index.Loaded);
            }

            current = index.IsArray ? Gather(machine, array, index.Array) : array.Element(Check(machine, array, index));
        }

        return current;
    }

    private int Check(Machine machine, ArrayValue array, in Value index)
    {
        int whole = machine.Integer(index, "an index");
        return array.Contains(whole)
            ? whole
            : throw new ModelException(RunMessages.IndexOutOfRange(whole, $"'{name.Text}'", array.Range));
    }

    private ArrayValue Slice(Frame frame, ArrayValue vector, Value start)
    {
        Value end = indices[1].Evaluate(frame);
        Machine machine = frame.Machine;
        machine.MoveTo(site);
        int first = machine.Integer(start, "an index");
        int last = machine.Integer(end, "an index");
        return first > last
            ? vector.Slice(first, last)
            : vector.Slice(Check(machine, vector, start), Check(machine, vector, end));
    }

    private ArrayValue Gather(Machine machine, ArrayValue array, ArrayValue keys)
    {
        if (keys.Rank != 1 || indices.Length != 1)
        {
            throw new ModelException(RunMessages.Expected("one vector of indices", keys.Describe()));
        }

        int[] chosen = [.. keys.Flatten().Select(key => Check(machine, array, Value.Plain(key)))];
        ArrayValue copy = array.Rank == 1
            ? ArrayValue.Vector(array.Type, keys.First, chosen.Select(array.At).ToArray<Scalar>())
            : ArrayValue.OfRows(
                array.Type,
                array.Rank,
                keys.First,
                [.. chosen.Select(row => Elementwise.Copy(array.Row(row), array.Type))]);
        copy.IsGathered = true;
        return copy;
    }
}
