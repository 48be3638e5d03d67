namespace AdModel.Inference;

/// <summary>The search of one phase: quasi-Newton steps to get near, then, in the last phase, Newton steps to the end.</summary>
internal static class Minimizer
{
    /// <summary>Up to this size Hessians are so cheap that a failed search is worth a second try by Newton steps alone.</summary>
    private const int SmallProblem = 30;

    public static Optimum Minimize(IObjective objective, double[] start, Bounds bounds, SearchSettings settings)
    {
        var budget = new SearchBudget(settings);
        Sample first = budget.Evaluate(objective, start);
        Optimum optimum = !first.IsFinite ? new Optimum(first, bounds, StopReason.NotFinite)
            : start.Length == 0 ? new Optimum(first, bounds, StopReason.Converged) { Hessian = [] }
            : budget.Remaining <= 0 ? new Optimum(first, bounds, StopReason.EvaluationLimit)
            : Search(objective, first, bounds, budget);
        return optimum with { Evaluations = budget.Evaluations };
    }

    /// <summary>Newton steps alone, for a start that is known to be near the optimum.</summary>
    public static Optimum Polish(IObjective objective, Sample start, Bounds bounds, SearchBudget budget) =>
        objective is GraphObjective graph
            ? new CornerSearch(graph, bounds, budget).Run(start)
            : new NewtonSearch(objective, bounds, budget).Run(start);

    private static Optimum Search(IObjective objective, Sample first, Bounds bounds, SearchBudget budget)
    {
        Sample near = new QuasiNewtonSearch(objective, bounds, budget).Run(first);
        if (!budget.Settings.Final)
        {
            return new Optimum(near, bounds, StopReason.NearEnough);
        }

        Optimum optimum = Polish(objective, near, bounds, budget);
        if (first.Point.Length > SmallProblem || objective.HasDifferencedHessian || budget.Remaining <= 0
            || (optimum.Converged && new Curvature(optimum, optimum.Hessian!).IsPositiveDefinite))
        {
            return optimum;
        }

        // The quasi-Newton stage depends on the parameters' scales, and may have run out onto a plateau.
        Optimum second = Polish(objective, first, bounds, budget);
        return second.Value < optimum.Value - (1e-10 * Math.Abs(optimum.Value)) ? second : optimum;
    }
}
