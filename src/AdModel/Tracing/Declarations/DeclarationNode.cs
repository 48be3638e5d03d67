using AdModel.Diagnostics;
using AdModel.Language.Syntax;
using AdModel.Tracing.Library;

namespace AdModel.Tracing;

/// <summary>Runs a declaration of DATA_SECTION or PARAMETER_SECTION: sizes the variable, then fills it.</summary>
/// <param name="value">The value in the declaration.</param>
/// <param name="initial">The value in INITIALIZATION_SECTION.</param>
internal sealed class DeclarationNode(
    int site, Member member, ExpressionNode[] arguments, ExpressionNode? value, ExpressionNode? initial) : StatementNode
{
    /// <summary>What a member holds before its declaration has run. As in C++, code may use it that early.</summary>
    public static Value Blank(Machine machine, DeclarationKind kind) => kind.Content switch
    {
        Content.Word or Content.Line => BuiltinTable.Shared.Types["adstring"].Construct(machine, []),
        Content.Words => BuiltinTable.Shared.Types["adstring_array"].Construct(machine, []),
        Content.Table => Value.Void,
        _ => kind.Role == Role.Objective ? machine.Likelihood.Objective
            : kind.Rank == 0 ? Value.Variable(kind.Type)
            : ArrayValue.Unallocated(kind.Type, kind.Rank),
    };

    /// <summary>
    /// Assigns a declared value. A list goes by position; any other array must have the declared ranges.
    /// </summary>
    public static void Give(Machine machine, Member member, Value target, Value given)
    {
        if (member.Syntax.Value is ListExpression && target.IsArray && target.Array.IsAllocated)
        {
            ListNode.Fill(machine, target.Array, given.Array, mayBeShort: false);
            return;
        }

        if (target.IsArray && !target.Array.IsAllocated && member.Syntax.Arguments.Count == 0 && !given.IsArray)
        {
            throw given.Expected("an array, since the declaration has no ranges");
        }

        // A declaration that gives both ranges and a wider value asks for that part of it.
        Assignment.Assign(machine, target, target.IsArray && given.IsArray ? Trim(target.Array, given.Array) : given);
    }

    public override Flow Execute(Frame frame)
    {
        Machine machine = frame.Machine;
        Value[] given = [.. ExpressionNode.EvaluateAll(frame, arguments).Select(argument => argument.Loaded)];
        Value declared = value?.Evaluate(frame) ?? Value.Void;
        Value start = initial?.Evaluate(frame) ?? Value.Void;
        machine.MoveTo(site);
        if (member.Kind.IsEstimated)
        {
            new ParameterDeclarer(machine, member).Declare(given, start, declared);
            return Flow.Next;
        }

        Value variable = machine.Globals[member.Slot] = Create(machine, given);
        if (member.Kind.Role == Role.ReadData && member.Kind.Content != Content.Table)
        {
            machine.Data.Origins[member] = Read(machine, variable);
        }

        if (value is not null)
        {
            Give(machine, member, variable, declared);
        }

        if (member.Kind.Role is Role.Derived or Role.Profiled or Role.Projected)
        {
            (member.Kind.Role == Role.Projected ? machine.Parameters.Projected : machine.Parameters.Derived)
                .Add(new DerivedQuantity(member, variable));
        }

        machine.Settings.Overrides.ApplyToData(machine, member, variable);
        machine.AfterStatement?.Invoke();
        if (variable.IsNumber)
        {
            machine.Data.DeclaredNumbers[member] = variable.Number.Value;
        }

        return Flow.Next;
    }

    /// <summary>The part of a source that lies within a target's ranges.</summary>
    public static ArrayValue Trim(ArrayValue target, ArrayValue source)
    {
        if (target.Rank != source.Rank || !source.Contains(target.First) || !source.Contains(target.Last)
            || !target.IsAllocated)
        {
            return source;
        }

        return target.Rank == 1
            ? source.Slice(target.First, target.Last)
            : ArrayValue.OfRows(
                source.Type,
                source.Rank,
                target.First,
                [.. Enumerable.Range(target.First, target.Length)
                    .Select(row => Trim(target.Row(row), source.Row(row)))]);
    }

    private Value Create(Machine machine, Value[] given)
    {
        Value variable = machine.Globals[member.Slot];
        switch (member.Kind.Content)
        {
            case Content.Table:
                string file = given.Length > 0 ? given[0].Text : machine.Data.ReadText(member.Name, wholeLine: false);
                return TableValue.Load(machine, member, file, given.Length > 1 ? given[1].Text : null);
            case Content.Words:
                return BuiltinTable.Shared.Types["adstring_array"].Construct(machine, given);
            case Content.Numbers when member.Kind.Role == Role.Prior:
                machine.RandomEffects.DeclarePrior(member, given[0].Array);
                return variable;
            case Content.Numbers when given is [var model] && variable.IsArray:
                // ADMB takes the range of a vector given in place of the two indices.
                variable.Array.Adopt(ArrayValue.Vector(variable.Type, model.Array.First, model.Array.Last));
                return variable;
            case Content.Numbers when given.Length > 0:
                variable.Array.Adopt(ArrayType.Allocate(machine, variable.Type, variable.Rank, given));
                return variable;
            default:
                return variable;
        }
    }

    private SourceSpan Read(Machine machine, Value variable)
    {
        if (member.Kind.Content == Content.Numbers)
        {
            SourceSpan origin = default;
            machine.Data.ReadAsFirst(
                member, variable, target => origin = machine.Data.Read(machine.Data.Reader, target, member.Name));
            return origin;
        }

        if (member.Kind.Content == Content.Words)
        {
            Value stream = BuiltinTable.Shared.Variables["global_datafile"](machine);
            Arithmetic.Apply(machine, BinaryOperator.ShiftRight, stream, variable);
            return default;
        }

        string text = machine.Data.ReadText(member.Name, member.Kind.Content == Content.Line);
        Assignment.Assign(machine, variable, new TextValue(text));
        return default;
    }
}
