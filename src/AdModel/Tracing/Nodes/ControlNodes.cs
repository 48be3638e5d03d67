using AdModel.Autodiff;

namespace AdModel.Tracing;

internal sealed class BlockNode(StatementNode[] statements) : StatementNode
{
    public override Flow Execute(Frame frame) => ExecuteFrom(frame, 0);

    public Flow ExecuteFrom(Frame frame, int first)
    {
        foreach (StatementNode statement in statements.AsSpan(first))
        {
            if (statement.Execute(frame) is not Flow.Next and var flow)
            {
                return flow;
            }
        }

        return Flow.Next;
    }
}

internal sealed class EvaluateNode(ExpressionNode expression) : StatementNode
{
    public override Flow Execute(Frame frame)
    {
        expression.Evaluate(frame);
        frame.Machine.AfterStatement?.Invoke();
        return Flow.Next;
    }
}

internal sealed class IfNode(Condition condition, StatementNode then, StatementNode? otherwise) : StatementNode
{
    public override Flow Execute(Frame frame)
    {
        Scalar truth = condition.Evaluate(frame);
        return !truth.IsConstant ? Merge(frame, truth)
            : truth.Value != 0 ? then.Execute(frame)
            : otherwise?.Execute(frame) ?? Flow.Next;
    }

    private static Outcome RunArm(Frame frame, StatementNode? arm)
    {
        Flow flow = arm?.Execute(frame) ?? Flow.Next;
        return new Outcome(flow, flow == Flow.Return ? frame.Result : Value.Void);
    }

    private Flow Merge(Frame frame, Scalar truth)
    {
        Outcome outcome = frame.Machine.Branches.Run(
            condition.Site, truth, () => RunArm(frame, then), () => RunArm(frame, otherwise));
        frame.Result = outcome.Result;
        return outcome.Flow;
    }
}

/// <summary>Every kind of loop. It is unrolled into the graph.</summary>
internal sealed class LoopNode(int site, Condition? condition, ExpressionNode? step, StatementNode body, bool bodyFirst)
    : StatementNode
{
    /// <summary>The variable that the loop steps, for messages and labels.</summary>
    public (string Name, Slot Slot)? Counter { get; init; }

    public override Flow Execute(Frame frame)
    {
        if (Counter is not { } counter)
        {
            return Repeat(frame);
        }

        // A mistake leaves the counter listed, for its message.
        List<(string, Value)> loops = frame.Machine.Loops;
        loops.Add((counter.Name, counter.Slot.In(frame)));
        Flow flow = Repeat(frame);
        loops.RemoveAt(loops.Count - 1);
        return flow;
    }

    private Flow Repeat(Frame frame)
    {
        for (bool skipTest = bodyFirst; skipTest || condition is null || condition.Holds(frame); skipTest = false)
        {
            frame.Machine.Step(site);
            Flow flow = body.Execute(frame);
            if (flow is Flow.Break or Flow.Return)
            {
                return flow == Flow.Break ? Flow.Next : flow;
            }

            step?.Evaluate(frame);
        }

        return Flow.Next;
    }
}

/// <param name="cases">Each label's value (null for <c>default</c>) and the statement that follows it.</param>
internal sealed class SwitchNode(
    int site, ExpressionNode subject, (ExpressionNode? Value, int Start)[] cases, BlockNode body) : StatementNode
{
    public override Flow Execute(Frame frame)
    {
        Value value = subject.Evaluate(frame);
        frame.Machine.MoveTo(site);
        int start = FindStart(frame, frame.Machine.Integer(value, "a switch"));
        Flow flow = start < 0 ? Flow.Next : body.ExecuteFrom(frame, start);
        return flow == Flow.Break ? Flow.Next : flow;
    }

    private int FindStart(Frame frame, int chosen)
    {
        int fallback = -1;
        foreach ((ExpressionNode? value, int start) in cases)
        {
            if (value is null)
            {
                fallback = start;
            }
            else if (frame.Machine.Integer(value.Evaluate(frame), "a case label") == chosen)
            {
                return start;
            }
        }

        return fallback;
    }
}

/// <summary><c>break</c>, <c>continue</c> or <c>return</c>.</summary>
internal sealed class JumpNode(Flow flow, ExpressionNode? result = null) : StatementNode
{
    public override Flow Execute(Frame frame)
    {
        frame.Result = result?.Evaluate(frame) ?? Value.Void;
        return flow;
    }
}
