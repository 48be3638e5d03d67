using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing;

internal sealed class BinaryNode(int site, BinaryOperator operation, ExpressionNode left, ExpressionNode right)
    : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Value first = left.Evaluate(frame);
        Value second = right.Evaluate(frame);
        frame.Machine.MoveTo(site);
        return Arithmetic.Apply(frame.Machine, operation, first, second);
    }
}

internal sealed class CommaNode(ExpressionNode left, ExpressionNode right) : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        left.Evaluate(frame);
        return right.Evaluate(frame);
    }
}

internal sealed class NegateNode(int site, ExpressionNode operand) : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Value value = operand.Evaluate(frame);
        frame.Machine.MoveTo(site);

        // Integers have no negative zero.
        return value.IsWhole
            ? Elementwise.Map(value, NumberType.Integer, number => 0.0 - number)
            : Elementwise.Map(value, value.Type, number => -number);
    }
}

internal sealed class NotNode(int site, ExpressionNode operand) : ExpressionNode
{
    public override Value Evaluate(Frame frame)
    {
        Value value = operand.Evaluate(frame);
        frame.Machine.MoveTo(site);

        // In ADMB, !array asks whether the array is unallocated.
        return value.IsArray
            ? Value.Boolean(!value.Array.IsAllocated)
            : new Value(ScalarMath.Not(Condition.Of(value)), NumberType.Integer);
    }
}

/// <summary>An expression that decides something.</summary>
internal sealed class Condition(int site, ExpressionNode test)
{
    public int Site { get; } = site;

    public static Scalar Of(in Value value) =>
        value.IsNumber ? value.Number
        : value.Object is { } other ? (other.IsTrue ? 1.0 : 0.0)
        : throw new ModelException(RunMessages.NotACondition(value.Describe()));

    public Scalar Evaluate(Frame frame)
    {
        Value value = test.Evaluate(frame);
        frame.Machine.MoveTo(Site);
        return Of(value);
    }

    /// <summary>Decides now; if the answer depends on parameters, the graph is guarded.</summary>
    public bool Holds(Frame frame)
    {
        Scalar truth = Evaluate(frame);
        return frame.Machine.Fix(truth.IsConstant ? truth : ScalarMath.NotEqual(truth, 0), "a loop condition") != 0;
    }
}

/// <summary>
/// <c>a ? b : c</c>. The binder also writes <c>&amp;&amp;</c> and <c>||</c> this way, to keep their short cuts.
/// </summary>
internal sealed class ConditionalNode(Condition condition, ExpressionNode whenTrue, ExpressionNode whenFalse)
    : ExpressionNode
{
    /// <summary>
    /// True if an arm is written as a real number, which makes the result real whichever arm is taken.
    /// </summary>
    public bool IsReal { get; init; }

    public override Value Evaluate(Frame frame)
    {
        Scalar truth = condition.Evaluate(frame);
        Value result = truth.IsConstant
            ? (truth.Value != 0 ? whenTrue : whenFalse).Evaluate(frame)
            : Merge(frame, truth);
        return IsReal && result.IsNumber && result.IsWhole ? Value.Plain(result.Number) : result;
    }

    private Value Merge(Frame frame, Scalar truth) => frame.Machine.Branches.Run(
        condition.Site,
        truth,
        () => new Outcome(Flow.Next, whenTrue.Evaluate(frame)),
        () => new Outcome(Flow.Next, whenFalse.Evaluate(frame))).Result;
}

/// <summary>A condition as 1 or 0.</summary>
internal sealed class TruthNode(Condition condition) : ExpressionNode
{
    public override Value Evaluate(Frame frame) =>
        new(ScalarMath.NotEqual(condition.Evaluate(frame), 0), NumberType.Integer);
}
