using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing;

/// <summary><c>=</c> and the compound assignments. They copy elements and never make arrays share storage.</summary>
internal static class Assignment
{
    public static void Assign(Machine machine, in Value target, in Value source)
    {
        switch (target.Kind)
        {
            case ValueKind.Place:
                machine.Write(target.Cells, target.Offset, ScalarType.Convert(source, target.Type));
                break;
            case ValueKind.Array when source.IsArray:
                Copy(machine, target.Array, source.Array);
                break;
            case ValueKind.Array:
                Fill(machine, target.Array, ScalarType.Convert(source, target.Type));
                break;
            case ValueKind.Object:
                target.Object!.Assign(machine, source);
                break;
            default:
                throw new ModelException(RunMessages.NotAssignable());
        }
    }

    public static void Update(Machine machine, BinaryOperator operation, in Value target, in Value source)
    {
        if (!target.IsArray)
        {
            Assign(machine, target, Arithmetic.Apply(machine, operation, target, source));
            return;
        }

        if (source.Rank < 0 || (source.Rank > 1 && operation is BinaryOperator.Multiply or BinaryOperator.Divide))
        {
            throw Arithmetic.Refuse(operation, target, source);
        }

        UpdateElements(machine, operation, target.Array, source.Loaded);
    }

    public static void Fill(Machine machine, ArrayValue target, Scalar number)
    {
        for (int index = 0; index < target.Length; index++)
        {
            if (target.Rank > 1)
            {
                Fill(machine, target.Rows[index], number);
            }
            else
            {
                machine.Write(target.Cells, target.Offset + index, number);
            }
        }
    }

    private static void Copy(Machine machine, ArrayValue target, ArrayValue source)
    {
        Elementwise.RequireSameRank(target, source);
        if (!target.IsAllocated)
        {
            if (source.IsAllocated && !target.IsTemporary)
            {
                machine.Reshape(target).Adopt(Elementwise.Copy(source, target.Type));
            }

            return;
        }

        source = Elementwise.Align(machine, target, source);
        if (target.Rank == 1 && source.Cells == target.Cells)
        {
            // Overlapping slices of one vector: read everything before writing anything.
            source = Elementwise.Copy(source, source.Type);
        }

        for (int index = 0; index < target.Length; index++)
        {
            if (target.Rank > 1)
            {
                Copy(machine, target.Rows[index], source.Rows[index]);
            }
            else
            {
                Scalar number = ScalarType.Convert(new Value(source.Numbers[index], source.Type), target.Type);
                machine.Write(target.Cells, target.Offset + index, number);
            }
        }
    }

    private static void UpdateElements(Machine machine, BinaryOperator operation, ArrayValue target, Value source)
    {
        if (source.IsArray)
        {
            Elementwise.RequireSameRank(target, source.Array);
            source = Elementwise.Align(machine, target, source.Array);
        }

        for (int index = target.First; index <= target.Last; index++)
        {
            Update(machine, operation, target.Element(index), source.IsArray ? source.Array.Element(index) : source);
        }
    }
}
