namespace AdModel.Autodiff;

/// <summary>Questions about a graph that one pass over its nodes answers.</summary>
internal static class GraphWalks
{
    /// <summary>The nodes that the given values need, in order.</summary>
    public static int[] Needed(Graph graph, params IEnumerable<Scalar> results)
    {
        bool[] live = new bool[graph.Count];
        foreach (Scalar result in results.Where(result => result.IsVariable))
        {
            live[result.Node] = true;
        }

        for (int node = live.Length - 1; node > 0; node--)
        {
            foreach (int operand in live[node] ? graph.OperandsOf(node) : [])
            {
                live[operand] = true;
            }
        }

        return Marked(live);
    }

    public static int[] Marked(bool[] marks)
    {
        int[] nodes = new int[marks.AsSpan().Count(true)];
        for (int node = 0, count = 0; count < nodes.Length; node++)
        {
            nodes[count] = node;
            count += marks[node] ? 1 : 0;
        }

        return nodes;
    }

    /// <summary>Marks the nodes that may have a derivative with respect to the given inputs.</summary>
    public static bool[] Differentiable(Graph graph, IEnumerable<int> inputs, bool throughDetach)
    {
        bool[] varies = new bool[graph.Count];
        foreach (int input in inputs)
        {
            varies[input] = true;
        }

        for (int node = 1; node < varies.Length; node++)
        {
            ReadOnlySpan<int> operands = graph.OperandsOf(node);
            for (int index = 0; index < operands.Length && !varies[node]; index++)
            {
                varies[node] = varies[operands[index]]
                    && Derivatives.Passes(graph.OperationOf(node), index, throughDetach);
            }
        }

        return varies;
    }

    /// <summary>
    /// For the nodes from <paramref name="first"/> to <paramref name="last"/>, whether each depends on the first.
    /// </summary>
    public static bool[] Dependents(Graph graph, int first, int last)
    {
        bool[] depends = new bool[last - first + 1];
        depends[0] = true;
        for (int node = first + 1; node <= last; node++)
        {
            foreach (int operand in graph.OperandsOf(node))
            {
                depends[node - first] |= operand >= first && depends[operand - first];
            }
        }

        return depends;
    }

    /// <summary>
    /// Evaluates the listed nodes one at a time, in order. The inputs' values must already be in place.
    /// </summary>
    public static void Evaluate(Graph graph, int[] nodes, double[] values)
    {
        double[] buffer = new double[8];
        foreach (int node in nodes)
        {
            ReadOnlySpan<int> operands = graph.OperandsOf(node);
            if (graph.OperationOf(node) is Operation.Multiply or Operation.Add)
            {
                (double left, double right) = (values[operands[0]], values[operands[1]]);
                values[node] = graph.OperationOf(node) == Operation.Add ? left + right : left * right;
                continue;
            }

            buffer = operands.Length > buffer.Length ? new double[operands.Length] : buffer;
            for (int index = 0; index < operands.Length; index++)
            {
                buffer[index] = values[operands[index]];
            }

            values[node] = graph.OperationOf(node) switch
            {
                Operation.Constant => graph[node].Value,
                Operation.Input => values[node],
                Operation.Datum => graph.DatumOf(node),
                Operation.Call => graph.FunctionOf(node).Evaluate(buffer.AsSpan(0, operands.Length)),
                var operation => Operations.Evaluate(operation, buffer.AsSpan(0, operands.Length)),
            };
        }
    }

    /// <summary>Some values at a point, by plain scalar arithmetic and without compiling anything.</summary>
    public static double[] ValuesAt(Graph graph, IReadOnlyList<Scalar> results, ReadOnlySpan<double> point)
    {
        double[] values = new double[graph.Count];
        for (int input = 0; input < point.Length; input++)
        {
            values[graph.Inputs[input]] = point[input];
        }

        Evaluate(graph, Needed(graph, results), values);
        return [.. results.Select(result => result.IsVariable ? values[result.Node] : result.Value)];
    }

    /// <summary>
    /// Builds some nodes of a graph again in the current one, in order. <paramref name="copies"/> starts with the
    /// values that stand for the nodes not listed, and <paramref name="replace"/> may give a node something else in its
    /// place.
    /// </summary>
    public static void Copy(
        Graph source,
        IEnumerable<int> nodes,
        Dictionary<int, Scalar> copies,
        Func<int, Scalar[], Scalar?>? replace = null)
    {
        foreach (int node in nodes.Where(
            node => source.OperationOf(node) is Operation.Datum or > Operation.Placeholder))
        {
            if (source.OperationOf(node) == Operation.Datum)
            {
                copies[node] = source.DatumOf(node);
                continue;
            }

            Scalar[] operands = [.. source.OperandsOf(node).ToArray().Select(operand => Find(source[operand], copies))];
            Graph.Current?.Position = source.PositionOf(node);
            copies[node] = replace?.Invoke(node, operands) ?? (source.OperationOf(node) == Operation.Call
                ? source.FunctionOf(node).Apply(operands)
                : Simplifier.Apply(source.OperationOf(node), operands));
        }
    }

    public static Scalar Find(Scalar value, Dictionary<int, Scalar> copies) =>
        value.IsVariable ? copies[value.Node] : value;
}
