using AdModel.Diagnostics;

namespace AdModel.Results;

/// <summary>The objective and its gradient at the start values, as in the last phase.</summary>
internal sealed record EvaluationResult(
    double Objective, IReadOnlyList<double> Gradient, IReadOnlyList<Diagnostic> Diagnostics);
