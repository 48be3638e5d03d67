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
        if (budget.Remaining <= 0 || optimum.Hessian is null)
        {
            return optimum;
        }

        optimum = RescueStranded(objective, optimum, first, budget);

        // The quasi-Newton stage depends on the parameters' scales, and Newton's steps do not.
        bool isSound = optimum.Converged && optimum.Curvature.IsPositiveDefinite;
        return isSound || first.Point.Length > SmallProblem || objective.HasDifferencedHessian
            ? optimum
            : Better(optimum, Polish(objective, first, bounds, budget));
    }

    /// <summary>
    /// A parameter is stranded if it has run onto a plateau, as when a logistic curve becomes a step, or if an earlier
    /// phase left it on the bound where it still lies. With the others now near their estimates, a second try from its
    /// first value often does better.
    /// </summary>
    private static Optimum RescueStranded(IObjective objective, Optimum optimum, Sample first, SearchBudget budget)
    {
        (IReadOnlyList<double> origin, Bounds bounds) = (budget.Settings.Origin ?? first.Point, optimum.Bounds);
        IEnumerable<int> flat = optimum.Curvature.FlatDirections.SelectMany(direction => direction.Parameters)
            .Concat(optimum.Drifting).Where(index => first.Gradient[index] != 0);
        IEnumerable<int> stuck = Enumerable.Range(0, origin.Count).Where(index => optimum.IsAtBound(index)
            && Math.Abs(
                first.Point[index] - optimum.Point[index]) < 1e-6 * Math.Abs(origin[index] - optimum.Point[index]));
        double[] point = [.. optimum.Point];
        foreach (int index in flat.Concat(stuck))
        {
            point[index] = origin[index];
        }

        if (point.SequenceEqual(optimum.Point) || budget.Evaluate(objective, point) is not { IsFinite: true } start)
        {
            return optimum;
        }

        Sample near = new QuasiNewtonSearch(objective, bounds, budget).Run(start);
        return near.Value < optimum.Value ? Better(optimum, Polish(objective, near, bounds, budget)) : optimum;
    }

    private static Optimum Better(Optimum first, Optimum second) =>
        second.Value < first.Value - (1e-10 * Math.Abs(first.Value)) ? second : first;
}
