namespace AdModel.Autodiff;

/// <summary>
/// The nodes that depend on <see cref="DataValues"/> and on no input. A program holds them as constants.
/// </summary>
internal sealed class SettledNodes(Graph graph, (int Slot, int Node)[] used)
{
    private readonly int[] _needed = GraphWalks.Needed(graph, used.Select(entry => graph[entry.Node]));

    /// <summary>The present data. A new array means new values.</summary>
    public double[] Data => graph.Data!.Values;

    /// <summary>Marks them, along with the constants; null for a graph that has no such data.</summary>
    public static bool[]? Find(Graph graph)
    {
        bool[]? isSettled = graph.Data is null ? null : new bool[graph.Count];
        for (int node = 1; node < isSettled?.Length; node++)
        {
            isSettled[node] = graph.OperationOf(node) is not (Operation.Input or Operation.Placeholder);
            foreach (int operand in graph.OperandsOf(node))
            {
                isSettled[node] &= isSettled[operand];
            }
        }

        return isSettled;
    }

    public void Write(Span<double> slots, int lanes)
    {
        double[] values = GC.AllocateUninitializedArray<double>(_needed.LastOrDefault() + 1);
        GraphWalks.Evaluate(graph, _needed, values);
        foreach ((int slot, int node) in used)
        {
            slots.Slice(slot * lanes, lanes).Fill(values[node]);
        }
    }
}
