namespace AdModel.Autodiff;

/// <summary>
/// The equation g(x, p) = 0 of a root node, as a graph of its own whose inputs are x and the captured values p. The
/// derivatives of the root come from the implicit function theorem, dx/dp = -g_p / g_x, as nodes: so to any order.
/// </summary>
internal sealed class RootEquation : Subfunction
{
    private readonly Graph _body;
    private readonly Scalar _residual;
    private readonly Scalar[] _slopes;
    private readonly int[] _residualNodes;
    private readonly int[] _slopeNodes;

    private RootEquation(Graph body, Scalar residual)
    {
        (_body, _residual) = (body, residual);
        _slopes = ReverseMode.Gradient(body, residual, body.Inputs, throughDetach: true);
        _residualNodes = GraphWalks.Needed(body, residual);
        _slopeNodes = GraphWalks.Needed(body, _slopes);
    }

    /// <summary>Cuts out the part of a graph that depends on the unknown.</summary>
    public static (RootEquation Equation, Scalar[] Captured) Extract(Graph graph, Scalar unknown, Scalar residual)
    {
        int first = unknown.Node;
        int[] nodes = [.. GraphWalks.Marked(GraphWalks.Dependents(graph, first, Math.Max(first, residual.Node)))
            .Select(node => node + first)];
        Scalar[] captured =
            [.. nodes.SelectMany(node => graph.OperandsOf(node).ToArray()).Append(residual.Node).Except(nodes)
            .Where(node => node > 0).Select(node => graph[node]).Where(value => value.IsVariable)];
        var body = new Graph();
        using Graph.Scope scope = body.Record();
        Dictionary<int, Scalar> copies =
            captured.Prepend(unknown).ToDictionary(value => value.Node, value => body.Input(value.Value));
        GraphWalks.Copy(graph, nodes, copies);
        return (new RootEquation(body, GraphWalks.Find(residual, copies)), captured);
    }

    /// <summary>The root, for the operands (lower, upper, captured values).</summary>
    public override double Evaluate(ReadOnlySpan<double> operands)
    {
        double[] values = new double[Math.Max(_residual.Node, _body.Inputs[^1]) + 1];
        for (int input = 1; input < _body.Inputs.Count; input++)
        {
            values[_body.Inputs[input]] = operands[input + 1];
        }

        return BracketedRoot.Solve(Residual, operands[0], operands[1]);

        double Residual(double x)
        {
            values[_body.Inputs[0]] = x;
            GraphWalks.Evaluate(_body, _residualNodes, values);
            return _residual.IsVariable ? values[_residual.Node] : _residual.Value;
        }
    }

    public override Scalar[] Partials(ReadOnlySpan<Scalar> operands, Scalar root)
    {
        Scalar[] inputs = [root, .. operands[2..]];
        Dictionary<int, Scalar> copies = _body.Inputs.Zip(inputs).ToDictionary();
        GraphWalks.Copy(_body, _slopeNodes, copies);
        Scalar scale = -1 / GraphWalks.Find(_slopes[0], copies);
        return [0, 0, .. _slopes.Skip(1).Select(slope => scale * GraphWalks.Find(slope, copies))];
    }
}
