namespace AdModel.Autodiff;

/// <summary>A recording with its gradient, compiled. It never changes, so threads share it.</summary>
internal sealed class CompiledObjective
{
    private readonly Scalar[] _gradient;
    private readonly Lazy<int[]> _gradientNodes;

    public CompiledObjective(Recording recording)
    {
        Graph graph = (Recording = recording).Graph;
        _gradient = ReverseMode.Gradient(graph, recording.Objective, graph.Inputs);
        Memory.ReleaseIfLarge();
        Program = new CompiledProgram(graph, [recording.Objective, .. _gradient]);
        Memory.ReleaseIfLarge();
        _gradientNodes = new(() => GraphWalks.Needed(graph, _gradient));
    }

    public Recording Recording { get; }

    /// <summary>Its results are the objective and then the gradient.</summary>
    public CompiledProgram Program { get; }

    /// <summary>The values of a recording's outputs at a point, and their derivatives by input.</summary>
    public static (double[] Values, double[][] Columns) OutputJacobian(
        Recording recording, ReadOnlySpan<double> point, int threads = 1)
    {
        Memory.ReleaseIfLarge();
        int[] nodes = GraphWalks.Needed(recording.Graph, recording.Outputs);
        var linear = new Linearisation(recording.Graph, nodes, recording.Outputs, point, throughDetach: false);
        return (linear.Values, linear.Columns(point.Length, threads));
    }

    /// <summary>The exact Hessian, by rows. It is symmetric by itself unless the model detaches values.</summary>
    public double[][] Hessian(ReadOnlySpan<double> point, int threads = 1)
    {
        Memory.ReleaseIfLarge();
        double[][] rows =
            new Linearisation(Recording.Graph, _gradientNodes.Value, _gradient, point, throughDetach: true)
            .Columns(point.Length, threads);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                rows[i][j] = rows[j][i] = (rows[i][j] + rows[j][i]) / 2;
            }
        }

        return rows;
    }
}
