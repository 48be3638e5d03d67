namespace AdModel.Autodiff;

/// <summary>A recording with its gradient, compiled. Threads can share its program.</summary>
internal sealed class CompiledObjective
{
    private readonly Scalar[] _gradient;
    private readonly Lazy<Linearisation> _slopes;

    public CompiledObjective(Recording recording)
    {
        Graph graph = (Recording = recording).Graph;
        _gradient = ReverseMode.Gradient(graph, recording.Objective, graph.Inputs);
        Memory.ReleaseIfLarge();
        Program = new CompiledProgram(graph, [recording.Objective, .. _gradient]);
        Memory.ReleaseIfLarge();
        _slopes = new(() => new Linearisation(graph, _gradient, throughDetach: true));
    }

    public Recording Recording { get; }

    /// <summary>Its results are the objective and then the gradient.</summary>
    public CompiledProgram Program { get; }

    /// <summary>The values of a recording's outputs at a point, and their derivatives by input.</summary>
    public static (double[] Values, double[][] Columns) OutputJacobian(
        Recording recording, ReadOnlySpan<double> point, int threads = 1)
    {
        Memory.ReleaseIfLarge();
        Linearisation linear =
            new Linearisation(recording.Graph, recording.Outputs, throughDetach: false).MoveTo(point);
        return (linear.Values, linear.Columns(point.Length, threads));
    }

    /// <summary>The exact Hessian, by rows. It is symmetric by itself unless the model detaches values.</summary>
    public double[][] Hessian(ReadOnlySpan<double> point, int threads = 1)
    {
        Memory.ReleaseIfLarge();
        double[][] rows = _slopes.Value.MoveTo(point).Columns(point.Length, threads);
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
