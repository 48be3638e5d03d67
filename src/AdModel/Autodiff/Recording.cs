namespace AdModel.Autodiff;

/// <summary>
/// A model traced at one point. The graph's inputs are the active parameters; the outputs are derived quantities.
/// </summary>
internal sealed record Recording(Graph Graph, Scalar Objective, Scalar[] Outputs)
{
    /// <summary>
    /// For each input, how many identical blocks of the likelihood its own stands for; null if all are 1.
    /// </summary>
    public double[]? Weights { get; init; }
}

/// <summary>Traces the model at a point; null where the model cannot be run there.</summary>
internal delegate Recording? Recorder(ReadOnlySpan<double> point);
