using AdModel.Autodiff;
using AdModel.Data;
using AdModel.Diagnostics;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// Finds where an objective or its derivative first stops being finite. The model is run again from its first line with
/// every datum as a node, so that one walk back through one graph leads to the operation and on to the data behind it.
/// </summary>
internal sealed class NonFiniteHunt
{
    private const int MostSources = 3;

    private readonly Graph _graph = new() { Data = new DataValues([]) };
    private readonly Dictionary<int, string> _sources = [];
    private readonly List<(int End, (string Name, double Value)[] Loops)> _statements = [];
    private double[] _values = [];

    /// <summary>Null if the fault does not come again, or lies in no operation on data or parameters.</summary>
    /// <param name="derivative">The parameter whose derivative is at fault; null for the objective itself.</param>
    public static Diagnostic? Explain(ModelRun failed, double[] point, int? derivative, string what)
    {
        try
        {
            return new NonFiniteHunt().Run(failed, point, derivative, what);
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private Diagnostic? Run(ModelRun failed, double[] point, int? derivative, string what)
    {
        using Graph.Scope scope = _graph.Record();
        RunSettings settings =
            failed.Machine.Settings with { OnWarning = null, Files = failed.Machine.Settings.Files.Fork() };
        var run = ModelRun.Start(failed.Machine.Model, settings, Watch);
        run.Machine.Phase.Last = failed.Machine.Phase.Last;
        if (run.BeginPhase(failed.Machine.Phase.Current).Length != point.Length)
        {
            return null;
        }

        Scalar[] inputs = [.. point.Select(_graph.Input)];
        foreach ((Scalar input, ParameterCell cell) in inputs.Zip(run.Active.Cells))
        {
            _sources[input.Node] = $"{cell.Label} = {Phrases.Show(input.Value)}";
        }

        Scalar objective = run.Evaluate(run.Active.Assign(inputs));
        int recorded = _graph.Count;
        Scalar broken =
            derivative is int culprit ? ReverseMode.Gradient(_graph, objective, [inputs[culprit].Node])[0] : objective;
        Evaluate();
        int cause = FindCause(broken.Node);
        cause = cause < recorded ? cause : Behind(cause)
            .FirstOrDefault(node => node < recorded && _graph.PositionOf(node) == _graph.PositionOf(cause), cause);
        return cause == 0 ? null : Describe(run.Machine.Model.Sites[_graph.PositionOf(cause)], what, cause);
    }

    private void Watch(Machine machine)
    {
        machine.Graph = _graph;
        machine.Missing.Track = (Datum datum, string name) =>
        {
            Scalar node = _graph.Datum(_sources.Count, datum.Value);
            _sources[node.Node] = $"{Phrases.Show(datum.Value)} in '{name}' at {datum.Span}";
            return node;
        };
        machine.AfterStatement = () =>
            _statements.AddRange(
                _graph.Count > _statements.LastOrDefault().End ? [(_graph.Count, machine.LoopValues)] : []);
    }

    /// <summary>
    /// The nodes' values, where a zero that comes from the data makes a product zero, as it does in a fit.
    /// </summary>
    private void Evaluate()
    {
        (bool[] isSettled, _values) = (SettledNodes.Find(_graph)!, new double[_graph.Count]);
        for (int node = 1; node < _values.Length; node++)
        {
            (Operation operation, int[] operands) = (_graph.OperationOf(node), [.. _graph.OperandsOf(node)]);
            _values[node] =
                double.IsFinite(_graph[node].Value) || operation is <= Operation.Placeholder or Operation.Call
                ? _graph[node].Value
                : operation is Operation.Multiply or Operation.Dot
                    ? operands.Chunk(2).Where(pair => !(pair.Any(one => isSettled[one] && _values[one] == 0)))
                        .Sum(pair => _values[pair[0]] * _values[pair[1]])
                    : Operations.Evaluate(operation, Array.ConvertAll(operands, operand => _values[operand]));
        }
    }

    /// <summary>Goes back along the arms taken, to the operation whose operands were all finite.</summary>
    private int FindCause(int node)
    {
        while (node > 0 && !double.IsFinite(_values[node]))
        {
            int[] operands = [.. _graph.OperandsOf(node)];
            int[] used = _graph.OperationOf(node) switch
            {
                Operation.Select => [operands[_values[operands[0]] != 0 ? 1 : 2]],
                Operation.Dot =>
                    [.. operands.Chunk(2).OrderBy(pair => pair.Any(one => _values[one] == 0)).SelectMany(pair => pair)],
                _ => operands,
            };
            int earlier = Array.Find(used, operand => _graph[operand].IsVariable && !double.IsFinite(_values[operand]));
            if (earlier == 0)
            {
                bool isLiteral = _graph.OperationOf(node) is not (Operation.Select or Operation.TamedExp)
                    && !used.All(operand => double.IsFinite(_values[operand]));
                return isLiteral ? 0 : node;
            }

            node = earlier;
        }

        return 0;
    }

    /// <summary>The nodes that one depends on, nearest first.</summary>
    private IEnumerable<int> Behind(int last)
    {
        (Queue<int> waiting, HashSet<int> seen) = (new([last]), [last]);
        while (waiting.TryDequeue(out int node))
        {
            yield return node;
            Array.ForEach(Array.FindAll(_graph.OperandsOf(node).ToArray(), seen.Add), waiting.Enqueue);
        }
    }

    private Diagnostic Describe(SourceSpan span, string what, int cause)
    {
        (Operation operation, int[] operands) = (_graph.OperationOf(cause), [.. _graph.OperandsOf(cause)]);
        int offender = operation == Operation.Divide && _values[operands[1]] == 0 ? operands[1] : cause;
        IEnumerable<string> sources = Behind(offender).Take(200).Where(_sources.ContainsKey)
            .OrderBy(node => _values[node] > 0).Take(MostSources).Select(node => _sources[node]);
        return RunMessages.InLoops(
            FitMessages.NotFinite(
                span, what, operation.ToString(), [.. operands.Select(operand => _values[operand])], [.. sources]),
            _statements.Find(statement => statement.End > cause).Loops ?? []);
    }
}
