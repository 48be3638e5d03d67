using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>
/// Declares one parameter and finds its start. From weakest to strongest: zero or the midpoint of the bounds,
/// INITIALIZATION_SECTION, the value in the declaration, the pin file, then <c>--set</c> and <c>--fix</c>.
/// </summary>
internal sealed class ParameterDeclarer(Machine machine, Member member)
{
    private readonly List<ParameterBlock> _blocks = [];

    private DeclarationKind Kind => member.Kind;

    public void Declare(Value[] arguments, Value initial, Value declared)
    {
        Value variable = machine.Globals[member.Slot];
        arguments = ExpandPackedArguments(arguments);
        if (variable.IsArray)
        {
            variable.Array.Adopt(arguments.Length == 0
                ? Elementwise.Copy(declared.Array, Kind.Type)
                : ArrayType.Allocate(machine, Kind.Type, Kind.Rank, arguments.AsSpan(0, 2 * Kind.Rank)));
        }

        Value[] rest = arguments[Math.Min(arguments.Length, 2 * Kind.Rank)..];
        Value[] unbounded = [Value.Plain(double.NegativeInfinity), Value.Plain(double.PositiveInfinity)];
        Value phase = rest.Length % 2 == 1 ? rest[^1] : Value.Integer(1);
        Value start = machine.Parameters.TakeInitialValue(variable) ?? initial;
        AddBlocks(variable, [], [.. Kind.IsBounded ? rest[..2] : unbounded, phase, start]);
        if (declared.Kind != ValueKind.Void)
        {
            DeclarationNode.Give(machine, member, variable, declared);
            _blocks.ForEach(RequireStartWithinBounds);
        }

        _blocks.ForEach(machine.Parameters.Add);
        machine.Parameters.StartFile.Read(member, variable);
        machine.Settings.Overrides.ApplyToParameter(machine, member, _blocks);
    }

    /// <summary>ADMB lets one vector hold a number's bounds and phase, and one matrix hold those of a group.</summary>
    private Value[] ExpandPackedArguments(Value[] arguments)
    {
        if (arguments is not [var packed] || !Kind.IsBounded)
        {
            return arguments;
        }

        if (packed.Rank != Kind.Rank + 1)
        {
            throw new ModelException(NameMessages.DeclarationForm(default, member.Syntax.Keyword, Kind.Form));
        }

        ArrayValue table = Kind.Rank == 0 ? packed.Array : Products.Transpose(packed.Array);
        Value[] ranges = Kind.Rank == 0 ? [] : [Value.Integer(packed.Array.First), Value.Integer(packed.Array.Last)];
        return [.. ranges, table.Element(1), table.Element(2), table.Element(3)];
    }

    /// <param name="settings">
    /// Lower bound, upper bound, phase and initial value; in a group each may be an array.
    /// </param>
    private void AddBlocks(Value storage, int[] index, Value[] settings)
    {
        if (index.Length == Kind.GroupRank)
        {
            _blocks.Add(CreateBlock(storage, index, settings));
            return;
        }

        for (int item = storage.Array.First; item <= storage.Array.Last; item++)
        {
            Value[] own = [.. settings.Select(setting => setting.IsArray ? setting.Array.Element(item) : setting)];
            AddBlocks(storage.Array.Element(item), [.. index, item], own);
        }
    }

    private ParameterBlock CreateBlock(Value storage, int[] index, Value[] settings)
    {
        double lower = machine.Fix(settings[0].Number, "a bound");
        double upper = machine.Fix(settings[1].Number, "a bound");
        var block = new ParameterBlock(
            member, index, storage, lower, upper)
        { Phase = machine.Integer(settings[2], "a phase") };
        if (!(lower <= upper) && block.Cells.Count > 0)
        {
            throw new ModelException(ParameterMessages.BoundsReversed(block.Label, lower, upper));
        }

        double start = double.IsFinite(lower + upper)
            ? (lower + upper) / 2
            : Math.Min(Math.Max(0, lower + 1), upper - 1);
        if (settings[3].Kind != ValueKind.Void)
        {
            double wanted = machine.Fix(settings[3].Number, "a start value");
            if (lower < wanted && wanted < upper)
            {
                start = wanted;
            }
            else if (block.Cells.Count > 0 && wanted != start)
            {
                machine.Warn(ParameterMessages.InitialValueIgnored(block.Label, wanted, lower, upper, start));
            }
        }

        Assignment.Assign(machine, storage, Value.Plain(start));
        return block;
    }

    private void RequireStartWithinBounds(ParameterBlock block)
    {
        foreach (ParameterCell cell in block.Cells)
        {
            double start = machine.Fix(cell.Number, "a start value");
            if (!(block.Lower <= start && start <= block.Upper))
            {
                throw new ModelException(
                    ParameterMessages.StartOutsideBounds(cell.Label, start, block.Lower, block.Upper));
            }
        }
    }
}
