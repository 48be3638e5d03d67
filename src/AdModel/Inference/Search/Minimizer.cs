namespace AdModel.Inference;

/// <summary>
/// The search of one phase: quasi-Newton steps to get near, then, in the last phase, Newton steps to the end.
/// </summary>
internal static class Minimizer
{
    /// <summary>
    /// Up to this size Hessians are so cheap that a failed search is worth a second try by Newton steps alone.
    /// </summary>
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
        if (objective.HasDifferencedHessian || budget.Remaining <= 0 || optimum.Hessian is null)
        {
            return optimum;
        }

        int[] stranded = [.. optimum.Curvature.FlatDirections.SelectMany(direction => direction.Parameters)
            .Concat(optimum.Drifting).Where(index => Math.Abs(first.Gradient[index]) > 0)];
        if (stranded.Length > 0)
        {
            optimum = Better(optimum, LeavePlateau(objective, optimum, first, stranded, budget));
        }

        // The quasi-Newton stage depends on the parameters' scales, and Newton's steps do not.
        return first.Point.Length > SmallProblem || (optimum.Converged && optimum.Curvature.IsPositiveDefinite)
            ? optimum
            : Better(optimum, Polish(objective, first, bounds, budget));
    }

    /// <summary>
    /// Parameters that mattered at the start and no longer do have run onto a plateau, as when a logistic curve becomes
    /// a step. With the others now near their estimates, a second try from their start values often stays off it.
    /// </summary>
    private static Optimum LeavePlateau(
        IObjective objective, Optimum optimum, Sample first, int[] stranded, SearchBudget budget)
    {
        double[] point = [.. optimum.Point];
        Array.ForEach(stranded, index => point[index] = first.Point[index]);
        Sample start = budget.Evaluate(objective, point);
        Bounds bounds = optimum.Bounds;
        return start.IsFinite
            ? Polish(objective, new QuasiNewtonSearch(objective, bounds, budget).Run(start), bounds, budget)
            : optimum;
    }

    private static Optimum Better(Optimum first, Optimum second) =>
        second.Value < first.Value - (1e-10 * Math.Abs(first.Value)) ? second : first;
}
