namespace AdModel.Inference;

internal enum StopReason
{
    Converged,

    /// <summary>An early phase came as near as it had to.</summary>
    NearEnough,
    EvaluationLimit,

    /// <summary>No step lowers the objective, though its gradient says that one should.</summary>
    Stalled,

    /// <summary>The objective goes on falling, ever more slowly, as some parameters run off to infinity.</summary>
    NoFiniteOptimum,
    NotFinite,
}

/// <summary>Where a search ended.</summary>
/// <param name="At">On a corner, its gradient is the smallest subgradient.</param>
internal sealed record Optimum(Sample At, Bounds Bounds, StopReason Reason)
{
    private Curvature? _curvature;

    public double[] Point => At.Point;

    public double Value => At.Value;

    public bool Converged => Reason == StopReason.Converged;

    public double MaxGradient => Bounds.MaxGradient(At);

    public int Evaluations { get; init; }

    /// <summary>The Hessian here, if the search computed it. On a corner it is stiff across the corner.</summary>
    public double[][]? Hessian { get; init; }

    /// <summary>The inverted <see cref="Hessian"/>, which must be there.</summary>
    public Curvature Curvature =>
        _curvature?.Hessian == Hessian ? _curvature! : _curvature = new Curvature(this, Hessian!);

    /// <summary>The graph positions of the corners on which the optimum lies.</summary>
    public IReadOnlyList<int> Corners { get; init; } = [];

    /// <summary>The parameters that run off, when there is no finite optimum.</summary>
    public IReadOnlyList<int> Drifting { get; init; } = [];

    /// <summary>The Hessian without the stiffness that holds a corner.</summary>
    public double[][] SmoothHessian(IObjective objective) =>
        Corners.Count > 0 ? objective.Hessian(Point, threads: 1) : Hessian!;

    public bool IsAtBound(int index) => Bounds.Touches(At, index);
}
