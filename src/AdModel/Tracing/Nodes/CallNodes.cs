using AdModel.Diagnostics;
using AdModel.Tracing.Library;

namespace AdModel.Tracing;

/// <summary>A call of a built-in function.</summary>
internal sealed class BuiltinCallNode(int site, string name, Builtin run, ExpressionNode[] arguments) : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        ReadOnlySpan<Value> values = arguments.Length switch
        {
            1 => [arguments[0].Evaluate(frame)],
            2 => [arguments[0].Evaluate(frame), arguments[1].Evaluate(frame)],
            _ => EvaluateAll(frame, arguments),
        };
        frame.Machine.MoveTo(site);
        return run(new Call(frame.Machine, name, values));
    }
}

/// <summary>A call of one of the model's own functions.</summary>
internal sealed class FunctionCallNode(int site, FunctionValue function, ExpressionNode[] arguments) : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Value[] values = EvaluateAll(frame, arguments);
        frame.Machine.MoveTo(site);
        return function.Invoke(frame.Machine, values);
    }
}

/// <summary><c>x.name</c>: a column of a table, or the standard errors of a derived quantity.</summary>
internal sealed class FieldNode(int site, ExpressionNode target, string name) : ExpressionNode
{
    public const string StandardErrors = "sd";

    public override Value Evaluate(Frame frame)
    {
        Value owner = target.Evaluate(frame);
        frame.Machine.MoveTo(site);
        return Find(frame.Machine, owner, name) ?? throw NoSuchMember(owner, name);
    }

    public static Value? Find(Machine machine, Value owner, string name) =>
        owner.Object is { } holder ? holder.Field(machine, name)
        : name == StandardErrors ? machine.Parameters.FindDerived(owner)?.StandardErrors
        : null;

    public static ModelException NoSuchMember(Value owner, string name) =>
        new(
            owner.Object is TableValue table
                ? table.NoSuchColumn(name)
                : RunMessages.NoSuchMember(owner.Describe(), name));
}

/// <summary><c>x.name(arguments)</c>: a method, or else an index into a field.</summary>
/// <param name="methods">The meanings of the name that take this many arguments.</param>
internal sealed class MethodCallNode(
    int site, ExpressionNode target, string name, Overload[] methods, ExpressionNode[] arguments, IndexNode index)
    : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Value owner = target.Evaluate(frame);
        foreach (Overload method in methods)
        {
            if (method.Applies!(owner))
            {
                Value[] values = [owner, .. EvaluateAll(frame, arguments)];
                frame.Machine.MoveTo(site);
                return method.Run(new Call(frame.Machine, name, values));
            }
        }

        frame.Machine.MoveTo(site);
        return index.Apply(
            frame, FieldNode.Find(frame.Machine, owner, name) ?? throw FieldNode.NoSuchMember(owner, name));
    }
}

/// <summary><c>subject ~ distribution(...)</c>: adds the weighted negative log density to the objective.</summary>
/// <param name="operands">The subject, then the distribution's parameters.</param>
internal sealed class DensityNode(
    int site,
    string name,
    Distribution distribution,
    ExpressionNode[] operands,
    ExpressionNode label,
    ExpressionNode weight)
    : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Machine machine = frame.Machine;
        Value[] values = EvaluateAll(frame, operands);
        Value text = label.Evaluate(frame);
        Value factor = weight.Evaluate(frame);
        machine.MoveTo(site);
        if (factor.Number is { IsConstant: true, Value: not >= 0 })
        {
            throw new ModelException(RunMessages.NegativeWeight(factor.Number.Value));
        }

        if (machine.Projection is not null)
        {
            throw new ModelException(ReplicateMessages.NotInProjection("~"));
        }

        if (machine.Observer is { } observer)
        {
            Show(machine, observer, values, text.Text);
        }

        machine.Likelihood.Add(
            machine, text.Text, factor.Number * distribution.NegativeLogDensity(new Call(machine, name, values)));
        if (!machine.IsSilent)
        {
            machine.Likelihood.NoteSubject(machine, text.Text, values[0]);
        }

        return Value.Void;
    }

    private void Show(Machine machine, ITermObserver observer, Value[] values, string text)
    {
        machine.RequireRealBranch();
        values[0] = values[0].Kind == ValueKind.Number ? Value.Variable(values[0].Type, values[0].Number) : values[0];
        (string, double)[] loops = machine.LoopValues;
        foreach (Term term in distribution.Split(machine, values, []))
        {
            observer.Visit(machine, term with { Site = site, Label = text, Distribution = name, Loops = loops });
        }
    }
}
