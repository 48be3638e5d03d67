namespace AdModel.Inference;

/// <summary>A function to minimise.</summary>
internal interface IObjective
{
    /// <summary>True if the Hessian comes from differences of gradients, so that it is costly and not exact.</summary>
    bool HasDifferencedHessian => false;

    /// <summary>
    /// The value, with the gradient. Where the function is not defined, either may be NaN or infinite.
    /// </summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    /// <summary>The Hessian by rows, at a point where the function is defined.</summary>
    double[][] Hessian(ReadOnlySpan<double> point, int threads);
}

/// <summary>An objective that comes from recordings of a model.</summary>
internal interface IRecordedObjective : IObjective
{
    /// <summary>The recording that served the last evaluation.</summary>
    Autodiff.Recording Recording { get; }

    /// <summary>The point followed by the mode of any random effects, and the model's own objective there.</summary>
    (double[] Point, double Value) Complete(double[] point);

    /// <summary>
    /// Forgets all but the first recording, so that what follows does not depend on what came before.
    /// </summary>
    void Restart();
}

/// <summary>A box, with infinities where a side is open.</summary>
internal sealed record Bounds(double[] Lower, double[] Upper)
{
    public static Bounds None(int count) =>
        new(
            [.. Enumerable.Repeat(double.NegativeInfinity, count)],
            [.. Enumerable.Repeat(double.PositiveInfinity, count)]);

    public int Length => Lower.Length;

    public Bounds Slice(int start, int length) => new(Lower[start..(start + length)], Upper[start..(start + length)]);

    public double Clamp(int index, double value) => Math.Clamp(value, Lower[index], Upper[index]);

    public bool Touches(Sample at, int index) => at.Point[index] <= Lower[index] || at.Point[index] >= Upper[index];

    /// <summary>Whether a parameter lies on a bound with the objective falling beyond it.</summary>
    public bool Holds(Sample at, int index) => Lower[index] == Upper[index]
        || (at.Point[index] <= Lower[index] && at.Gradient[index] >= 0)
        || (at.Point[index] >= Upper[index] && at.Gradient[index] <= 0);

    public double MaxGradient(Sample at) =>
        at.Gradient.Where((_, index) => !Holds(at, index)).Select(Math.Abs).Aggregate(0.0, Math.Max);
}

/// <summary>An objective's value and gradient at a point.</summary>
internal sealed record Sample(double[] Point, double Value, double[] Gradient)
{
    public bool IsFinite { get; } = double.IsFinite(Value) && Array.TrueForAll(Gradient, double.IsFinite);

    public static Sample Of(IObjective objective, double[] point)
    {
        double[] gradient = new double[point.Length];
        return new Sample(point, objective.Evaluate(point, gradient), gradient);
    }
}
