using AdModel.Autodiff;

namespace AdModel.Inference;

/// <summary>
/// A recorded model as an objective. Where a graph's guards fail, a few recent graphs are tried, and then the model is
/// recorded again.
/// </summary>
internal sealed class GraphObjective : IRecordedObjective
{
    private readonly RecentGraphs<(CompiledObjective Compiled, Executor Executor)> _graphs;

    public GraphObjective(Recorder recorder, Recording first) => _graphs = new(recorder, first, recording =>
    {
        var compiled = new CompiledObjective(recording);
        return (compiled, new Executor(compiled.Program));
    });

    public Recording Recording => _graphs.Latest.Compiled.Recording;

    public CompiledProgram Program => _graphs.Latest.Compiled.Program;

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        if (!_graphs.Find(point, RunsAt))
        {
            return double.NaN;
        }

        _graphs.Latest.Executor.GetResults(gradient, first: 1);
        return _graphs.Latest.Executor.Result(0);
    }

    public (double[] Point, double Value) Complete(double[] point) => (point, Sample.Of(this, point).Value);

    public void Restart() => _graphs.Restart();

    public double[][] Hessian(ReadOnlySpan<double> point, int threads)
    {
        _graphs.Find(point, RunsAt);
        return _graphs.Latest.Compiled.Hessian(point, threads);
    }

    private static bool RunsAt((CompiledObjective Compiled, Executor Executor) graph, ReadOnlySpan<double> point)
    {
        graph.Executor.SetInputs(point);
        graph.Executor.Run();
        return graph.Executor.GuardsHold();
    }
}

/// <summary>
/// The last few recordings of a model, each in the form in which it is run, most recently used first.
/// </summary>
internal sealed class RecentGraphs<T>(Recorder recorder, Recording first, Func<Recording, T> prepare)
{
    private const int MostGraphs = 6;
    private const int MostNodes = 4_000_000;

    private readonly List<(T Prepared, Graph Graph)> _recent = [(prepare(first), first.Graph)];
    private (T Prepared, Graph Graph)? _first;

    public T Latest => _recent[0].Prepared;

    /// <summary>Goes back to the graph that was latest when this was first called.</summary>
    public void Restart()
    {
        _first ??= _recent[0];
        _recent.Clear();
        _recent.Add(_first.Value);
    }

    /// <summary>
    /// Makes <see cref="Latest"/> a graph that is valid at the point; false if the model cannot run there.
    /// </summary>
    /// <param name="runsAt">Runs a graph at the point, and says whether its guards held.</param>
    public bool Find(ReadOnlySpan<double> point, Func<T, ReadOnlySpan<double>, bool> runsAt)
    {
        for (int age = 0; age < _recent.Count; age++)
        {
            if (runsAt(_recent[age].Prepared, point))
            {
                (_recent[0], _recent[age]) = (_recent[age], _recent[0]);
                return true;
            }
        }

        if (recorder(point) is not { } recording)
        {
            return false;
        }

        while (_recent.Count >= MostGraphs || _recent.Sum(entry => (long)entry.Graph.Count) > MostNodes)
        {
            _recent.RemoveAt(_recent.Count - 1);
        }

        // A graph is right at the point where it was recorded, even if a last digit there now tips a guard.
        _recent.Insert(0, (prepare(recording), recording.Graph));
        runsAt(Latest, point);
        return true;
    }
}
