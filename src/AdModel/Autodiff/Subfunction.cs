namespace AdModel.Autodiff;

/// <summary>
/// A function that stands in a graph as one node, and has its own ways to a value and to derivatives.
/// </summary>
internal abstract class Subfunction
{
    public abstract double Evaluate(ReadOnlySpan<double> operands);

    public abstract Scalar[] Partials(ReadOnlySpan<Scalar> operands, Scalar result);

    public Scalar Apply(Scalar[] operands)
    {
        double value = Evaluate([.. operands.Select(operand => operand.Value)]);
        return Array.Exists(operands, operand => operand.IsVariable)
            ? Graph.Current!.AddCall(this, operands, value)
            : value;
    }
}
