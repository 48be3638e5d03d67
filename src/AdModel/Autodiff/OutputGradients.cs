namespace AdModel.Autodiff;

/// <summary>
/// The gradients of many outputs at one point, each as a sparse vector. A reverse sweep visits only the output's own
/// ancestors, so a hundred thousand outputs of a few inputs each cost no more than one pass over the graph.
/// </summary>
internal sealed class OutputGradients
{
    private readonly Graph _graph;
    private readonly double[] _values;
    private readonly NodePartials _rules;
    private readonly Dictionary<int, int> _inputs = [];

    public OutputGradients(Recording recording, ReadOnlySpan<double> point)
    {
        (_graph, _values) = (
            recording.Graph,
            new double[recording.Graph.Count]);
        for (int input = 0; input < point.Length; input++)
        {
            (_values[_graph.Inputs[input]], _inputs[_graph.Inputs[input]]) = (point[input], input);
        }

        GraphWalks.Evaluate(_graph, GraphWalks.Needed(_graph, recording.Outputs), _values);
        _rules = new NodePartials(_graph, _values);
    }

    public double ValueOf(Scalar output) => output.IsVariable ? _values[output.Node] : output.Value;

    public List<(int Input, double Slope)> Of(Scalar output)
    {
        List<(int Input, double Slope)> gradient = [];
        Dictionary<int, double> adjoints = [];
        PriorityQueue<int, int> waiting = new();
        Add(output.Node, output.IsVariable ? 1 : 0);
        while (waiting.TryDequeue(out int node, out _) && adjoints.Remove(node, out double adjoint))
        {
            if (_inputs.TryGetValue(node, out int input))
            {
                gradient.Add((input, adjoint));
            }

            _rules.MoveTo(node);
            ReadOnlySpan<int> operands = _graph.OperandsOf(node);
            for (int index = 0; index < operands.Length && adjoint != 0; index++)
            {
                if (_graph[operands[index]].IsVariable
                    && Derivatives.Passes(_rules.Operation, index, throughDetach: false))
                {
                    Add(operands[index], adjoint * _rules.Partial(index).Value);
                }
            }
        }

        return gradient;

        void Add(int node, double adjoint)
        {
            if (adjoint != 0 && adjoints.TryAdd(node, 0))
            {
                waiting.Enqueue(node, -node);
            }

            if (adjoint != 0)
            {
                adjoints[node] += adjoint;
            }
        }
    }
}
