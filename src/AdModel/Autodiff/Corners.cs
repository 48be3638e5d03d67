namespace AdModel.Autodiff;

/// <summary>
/// A place where the objective switches between two expressions, as the value of Left passes that of Right.
/// </summary>
internal readonly record struct Switch(int Node, int Position, Scalar Left, Scalar Right);

/// <summary>
/// The switches of an objective (max, min, abs, and selects on an ordering), and a smooth stand-in for them.
/// </summary>
internal static class Corners
{
    public static Switch[] Find(Recording recording)
    {
        Graph graph = recording.Graph;
        List<Switch> found = [];
        foreach (int node in GraphWalks.Needed(graph, recording.Objective))
        {
            ReadOnlySpan<int> operands = graph.OperandsOf(node);
            switch (graph.OperationOf(node))
            {
                case Operation.Max or Operation.Min or Operation.Less or Operation.LessOrEqual:
                    found.Add(new Switch(node, graph.PositionOf(node), graph[operands[0]], graph[operands[1]]));
                    break;
                case Operation.Abs:
                    found.Add(new Switch(node, graph.PositionOf(node), graph[operands[0]], 0));
                    break;
            }
        }

        return [.. found];
    }

    /// <summary>
    /// The objective with each chosen switch replaced by a blend of its two sides. Each weight is a new input after the
    /// old ones: 1 is the side where Left is below Right, and 0 the other. The outputs are each switch's Left - Right.
    /// </summary>
    public static Recording Blend(Recording recording, IReadOnlyList<Switch> chosen, ReadOnlySpan<double> point)
    {
        (Graph source, var graph) = (recording.Graph, new Graph());
        using Graph.Scope scope = graph.Record();
        Dictionary<int, Scalar> copies = source.Inputs.Zip(point.ToArray().Select(graph.Input)).ToDictionary();
        Dictionary<int, Scalar> weights = chosen.ToDictionary(corner => corner.Node, _ => graph.Input(0.5));
        int[] nodes = GraphWalks.Needed(source, recording.Objective);
        GraphWalks.Copy(source, nodes, copies, (node, x) =>
        {
            int key = source.OperationOf(node) == Operation.Select ? source.OperandsOf(node)[0] : node;
            return !weights.TryGetValue(key, out Scalar weight) ? null : source.OperationOf(node) switch
            {
                Operation.Max => x[0] + (weight * (x[1] - x[0])),
                Operation.Min => x[1] + (weight * (x[0] - x[1])),
                Operation.Abs => x[0] - (2 * weight * x[0]),
                Operation.Select => x[2] + (weight * (x[1] - x[2])),
                _ => (Scalar?)null,
            };
        });
        return new Recording(
            graph,
            GraphWalks.Find(recording.Objective, copies),
            [.. chosen.Select(corner => GraphWalks.Find(corner.Left, copies) - GraphWalks.Find(corner.Right, copies))]);
    }
}
