namespace AdModel.Autodiff;

/// <summary>Applies the derivative rules to one node of a graph at a time, reusing its buffers.</summary>
/// <param name="values">
/// The nodes' values at some point, for partials as numbers; null for partials as new nodes.
/// </param>
internal sealed class NodePartials(Graph graph, double[]? values = null)
{
    private Scalar[] _operands = new Scalar[8];
    private Scalar[]? _callPartials;
    private int _node;
    private int _count;

    public Operation Operation { get; private set; }

    public void MoveTo(int node)
    {
        ReadOnlySpan<int> operands = graph.OperandsOf(node);
        (_node, _count, Operation, _callPartials) = (node, operands.Length, graph.OperationOf(node), null);
        _operands = _count > _operands.Length ? new Scalar[_count] : _operands;
        for (int index = 0; index < operands.Length; index++)
        {
            _operands[index] = Read(operands[index]);
        }

        if (values is null)
        {
            graph.Position = graph.PositionOf(node);
        }
    }

    public Scalar Partial(int operand) => Operation == Operation.Call
        ? (_callPartials ??= graph.FunctionOf(_node).Partials(_operands.AsSpan(0, _count), Read(_node)))[operand]
        : Derivatives.Partial(Operation, operand, _operands.AsSpan(0, _count), Read(_node));

    private Scalar Read(int node) => values is null ? graph[node] : values[node];
}
