namespace AdModel.Inference;

internal readonly record struct SearchProgress(int Evaluations, double Value, double MaxGradient);

internal sealed record SearchSettings
{
    /// <summary>False for an early phase, which only has to get near its optimum.</summary>
    public bool Final { get; init; } = true;

    /// <summary>Zero only evaluates. A Newton step counts as one evaluation.</summary>
    public int MaximumEvaluations { get; init; } = 50_000;

    /// <summary>The largest gradient at which the quasi-Newton stage stops.</summary>
    public double GradientTolerance { get; init; } = 1e-4;

    /// <summary>Each parameter's value before any phase moved it; null if that is the start.</summary>
    public IReadOnlyList<double>? Origin { get; init; }

    public SearchGuide? Guide { get; init; }

    /// <summary>False spares the Hessian at the very end, and on a corner a guided search needs none at all.</summary>
    public bool NeedsHessian { get; init; } = true;

    public int Threads { get; init; } = 1;

    public Action<SearchProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}

/// <summary>Counts a search's evaluations against its limit, and reports on them.</summary>
internal sealed class SearchBudget(SearchSettings settings)
{
    public SearchSettings Settings { get; } = settings;

    public int Evaluations { get; private set; }

    public int Remaining => Settings.MaximumEvaluations - Evaluations;

    public Sample Evaluate(IObjective objective, double[] point)
    {
        Settings.Cancellation.ThrowIfCancellationRequested();
        Evaluations++;
        return Sample.Of(objective, point);
    }

    public void Report(double value, double maxGradient) =>
        Settings.Progress?.Invoke(new(Evaluations, value, maxGradient));
}
