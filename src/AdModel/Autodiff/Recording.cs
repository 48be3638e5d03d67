namespace AdModel.Autodiff;

/// <summary>
/// A model traced at one point. The graph's inputs are the active parameters; the outputs are derived quantities.
/// </summary>
internal sealed record Recording(Graph Graph, Scalar Objective, Scalar[] Outputs);

/// <summary>Traces the model at a point; null where the model cannot be run there.</summary>
internal delegate Recording? Recorder(ReadOnlySpan<double> point);
