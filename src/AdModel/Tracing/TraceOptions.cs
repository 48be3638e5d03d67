using AdModel.Autodiff;
using AdModel.Randomness;

namespace AdModel.Tracing;

/// <summary>How one recording differs from a plain one.</summary>
internal sealed record TraceOptions
{
    public static TraceOptions Plain { get; } = new();

    /// <summary>Makes the model's parameters from the graph's inputs.</summary>
    public Func<Scalar[], Scalar[]>? ToPoint { get; init; }

    /// <summary>What the graph's data nodes read.</summary>
    public DataValues? Data { get; init; }

    public ITermObserver? Observer { get; init; }

    /// <summary>
    /// True to run as for standard errors, with the parameters in declaration order ahead of the derived outputs.
    /// </summary>
    public bool ListsQuantities { get; init; }

    /// <summary>
    /// If given, PROJECTION_SECTION runs on these random numbers, each a further input, and its results are outputs.
    /// </summary>
    public RandomStream? Projection { get; init; }
}
