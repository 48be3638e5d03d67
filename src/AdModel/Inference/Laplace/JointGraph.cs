using AdModel.Autodiff;
using AdModel.Sparse;

namespace AdModel.Inference;

/// <summary>
/// One recording of a joint objective f(θ, u), compiled into all that the Laplace approximation needs.
/// </summary>
internal sealed class JointGraph
{
    /// <summary>
    /// Beyond this many random effects a dense Hessian is out of the question, whatever the other costs.
    /// </summary>
    private const int MostDense = 3000;

    private readonly Executor _slopes;
    private readonly Executor _adjusted;

    public JointGraph(Recording recording, int fixedCount)
    {
        Graph graph = (Recording = recording).Graph;
        int[] inputs = [.. graph.Inputs];
        int[] random = inputs[fixedCount..];
        Scalar[] gradient = ReverseMode.Gradient(graph, recording.Objective, random);
        _slopes = new Executor(new CompiledProgram(graph, [recording.Objective, .. gradient]));
        using (graph.Record())
        {
            Scalar adjusted = recording.Objective - ScalarMath.Dot(NewInputs(graph, random.Length), gradient);
            _adjusted = Compile(graph, ReverseMode.Gradient(graph, adjusted, inputs[..fixedCount]));
        }

        long mostWork = random.Length > MostDense ? long.MaxValue : 1_000_000 + (4L * graph.Count);
        Hessian = SparseHessian.Build(graph, gradient, random, mostWork) is { } entries
            ? new RecordedHessian(graph, inputs, random.Length, entries)
            : new SweptHessian(graph, inputs, gradient);
        Factor = new SparseCholesky(Hessian.Pattern);
    }

    public Recording Recording { get; }

    public IRandomHessian Hessian { get; }

    public SparseCholesky Factor { get; }

    /// <summary>What a new factor costs, counted in gradients.</summary>
    public double FactorCost => (Hessian.Work + Hessian.Pattern.Work) / _slopes.Program.Operands.Length;

    public static Scalar[] NewInputs(Graph graph, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => graph.Input(0))];

    public static Executor Compile(Graph graph, Scalar[] results, int lanes = 1)
    {
        Memory.ReleaseIfLarge();
        return new Executor(new CompiledProgram(graph, results, checksGuards: false), lanes);
    }

    /// <summary>Runs f and its gradient in u, and says whether the graph is valid at the point.</summary>
    public bool RunsAt(ReadOnlySpan<double> point)
    {
        _slopes.SetInputs(point);
        _slopes.Run();
        return _slopes.GuardsHold();
    }

    /// <summary>The results of <see cref="RunsAt"/>.</summary>
    public double Read(Span<double> gradient)
    {
        _slopes.GetResults(gradient, first: 1);
        return _slopes.Result(0);
    }

    /// <summary>The gradient in θ of f − v · ∂f/∂u, for a fixed v.</summary>
    public void AdjustedGradient(ReadOnlySpan<double> point, double[] direction, Span<double> gradient)
    {
        _adjusted.SetInputs(point);
        _adjusted.SetInputs(direction, first: point.Length);
        _adjusted.Run();
        _adjusted.GetResults(gradient);
    }
}
