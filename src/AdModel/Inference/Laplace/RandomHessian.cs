using AdModel.Autodiff;
using AdModel.Sparse;

namespace AdModel.Inference;

/// <summary>
/// The Hessian H of a joint objective in its random effects, which come last among the graph's inputs.
/// </summary>
internal interface IRandomHessian
{
    SparsePattern Pattern { get; }

    /// <summary>About how many operations <see cref="Evaluate"/> takes.</summary>
    double Work { get; }

    /// <summary>Writes H into an array laid out as the pattern's rows.</summary>
    void Evaluate(ReadOnlySpan<double> point, double[] values);

    /// <summary>The gradient of ½ trace(W H) in all the inputs, for a fixed W laid out as the pattern's rows.</summary>
    double[] TraceGradient(ReadOnlySpan<double> point, double[] weights);
}

/// <summary>A Hessian whose entries are nodes of the graph.</summary>
internal sealed class RecordedHessian : IRandomHessian
{
    private readonly int[] _places;
    private readonly bool[] _isDiagonal;
    private readonly double[] _buffer;
    private readonly Executor _entries;
    private readonly Executor _trace;

    public RecordedHessian(Graph graph, int[] inputs, int count, List<(int Row, int Column, Scalar Entry)> entries)
    {
        Pattern = new SparsePattern(count, [.. entries.Select(entry => (entry.Row, entry.Column))]);
        _places = [.. entries.Select(entry => Pattern.Find(entry.Row, entry.Column))];
        (_isDiagonal, _buffer) = ([.. entries.Select(entry => entry.Row == entry.Column)], new double[entries.Count]);
        Scalar[] nodes = [.. entries.Select(entry => entry.Entry)];
        _entries = JointGraph.Compile(graph, nodes);
        using Graph.Scope scope = graph.Record();
        Scalar trace = ScalarMath.Dot(JointGraph.NewInputs(graph, nodes.Length), nodes);
        _trace = JointGraph.Compile(graph, ReverseMode.Gradient(graph, trace, inputs));
    }

    public SparsePattern Pattern { get; }

    public double Work => _entries.Program.Operands.Length;

    public void Evaluate(ReadOnlySpan<double> point, double[] values)
    {
        _entries.SetInputs(point);
        _entries.Run();
        _entries.GetResults(_buffer);
        SparseCholesky.Scatter(_buffer, _places, values);
    }

    public double[] TraceGradient(ReadOnlySpan<double> point, double[] weights)
    {
        for (int entry = 0; entry < _places.Length; entry++)
        {
            _buffer[entry] = weights[_places[entry]] * (_isDiagonal[entry] ? 0.5 : 1);
        }

        _trace.SetInputs(point);
        _trace.SetInputs(_buffer, first: _trace.Program.InputCount - _buffer.Length);
        _trace.Run();
        double[] gradient = new double[point.Length];
        _trace.GetResults(gradient);
        return gradient;
    }
}

/// <summary>
/// A dense Hessian, as products with unit vectors, one to a lane. The graph stays a few times the size of the model
/// however many random effects each of its nodes depends on.
/// </summary>
internal sealed class SweptHessian : IRandomHessian
{
    private readonly int _count;
    private readonly Executor _columns;
    private readonly Executor _trace;

    public SweptHessian(Graph graph, int[] inputs, Scalar[] gradient)
    {
        _count = gradient.Length;
        Pattern = new SparsePattern(
            _count,
            [.. from row in Enumerable.Range(0, _count) from column in Enumerable.Range(0, row) select (row, column)]);
        using Graph.Scope scope = graph.Record();
        Scalar slope = ScalarMath.Dot(JointGraph.NewInputs(graph, _count), gradient);
        Scalar[] product = ReverseMode.Gradient(graph, slope, inputs[^_count..]);
        _columns = JointGraph.Compile(graph, product, Executor.WidestLanes);
        Scalar share = ScalarMath.Dot(JointGraph.NewInputs(graph, _count), product);
        _trace = JointGraph.Compile(graph, ReverseMode.Gradient(graph, share, inputs), Executor.WidestLanes);
    }

    public SparsePattern Pattern { get; }

    public double Work => (double)_columns.Program.Operands.Length * _count / 2;

    public void Evaluate(ReadOnlySpan<double> point, double[] values) => Sweep(
        _columns,
        point,
        Unit,
        (column, lane) => _columns.GetResults(values.AsSpan(Pattern.Starts[column], _count - column), column, lane));

    public double[] TraceGradient(ReadOnlySpan<double> point, double[] weights)
    {
        (double[] gradient, double[] share) = (new double[point.Length], new double[point.Length]);
        Sweep(_trace, point, Directions, (_, lane) =>
        {
            _trace.GetResults(share, lane: lane);
            System.Numerics.Tensors.TensorPrimitives.Add(gradient, share, gradient);
        });
        return gradient;

        double[] Directions(int column)
        {
            double[] lower = new double[_count];
            weights.AsSpan(Pattern.Starts[column], _count - column).CopyTo(lower.AsSpan(column));
            lower[column] /= 2;
            return [.. Unit(column), .. lower];
        }
    }

    private double[] Unit(int column)
    {
        double[] unit = new double[_count];
        unit[column] = 1;
        return unit;
    }

    /// <param name="directions">The executor's last inputs, for a column.</param>
    /// <param name="collect">Takes a column and the lane that holds its results.</param>
    private void Sweep(
        Executor executor, ReadOnlySpan<double> point, Func<int, double[]> directions, Action<int, int> collect)
    {
        for (int first = 0; first < _count; first += executor.Lanes)
        {
            int lanes = Math.Min(executor.Lanes, _count - first);
            for (int lane = 0; lane < lanes; lane++)
            {
                double[] inputs = directions(first + lane);
                executor.SetInputs(point, lane: lane);
                executor.SetInputs(inputs, executor.Program.InputCount - inputs.Length, lane);
            }

            executor.Run();
            for (int lane = 0; lane < lanes; lane++)
            {
                collect(first + lane, lane);
            }
        }
    }
}
