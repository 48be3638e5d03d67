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
        var approach = new QuasiNewtonSearch(objective, bounds, budget);
        Sample near = approach.Run(first);
        if (!budget.Settings.Final || (approach.IsOnCorner && !budget.Settings.NeedsHessian))
        {
            return new Optimum(near, bounds, budget.Settings.Final ? StopReason.Converged : StopReason.NearEnough);
        }

        Optimum optimum = Polish(objective, near, bounds, budget);
        if (budget.Remaining <= 0 || optimum.Hessian is null)
        {
            return optimum;
        }

        optimum = ProbeLoosest(objective, RescueStranded(objective, optimum, first, budget), budget);

        // The quasi-Newton stage depends on the parameters' scales, and Newton's steps do not.
        bool isSound = optimum.Converged && optimum.Curvature.IsPositiveDefinite;
        return isSound || first.Point.Length > SmallProblem || objective.HasDifferencedHessian
            ? optimum
            : Better(optimum, ProbeLoosest(objective, Polish(objective, first, bounds, budget), budget));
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

    /// <summary>
    /// On a curved ridge that runs to infinity, the last trace of a slope can make the Hessian positive definite. So a
    /// parameter whose error is many times its size is moved by its size, and the others refitted: at a true minimum
    /// the objective then rises about as the Hessian says.
    /// </summary>
    private static Optimum ProbeLoosest(IObjective objective, Optimum optimum, SearchBudget budget)
    {
        if (!optimum.Converged || !optimum.Curvature.IsPositiveDefinite || objective.HasDifferencedHessian)
        {
            return optimum;
        }

        (double[] errors, Bounds bounds) = (optimum.Curvature.StandardErrors(), optimum.Bounds);
        double Looseness(int index) =>
            double.IsFinite(bounds.Upper[index] - bounds.Lower[index]) ? 0
                : errors[index] / Math.Max(1, Math.Abs(optimum.Point[index]));

        int loosest = Enumerable.Range(0, errors.Length).MaxBy(Looseness);
        (double rise, double move) =
            (0.5 / Math.Pow(Looseness(loosest), 2), Math.Max(1, Math.Abs(optimum.Point[loosest])) / 4);
        bool isFlat = rise < 1e-3 * Math.Min(1, Math.Abs(optimum.Value)) && new[] { move, -move }.Any(signed =>
        {
            (double[] point, Bounds held) = ([.. optimum.Point], bounds[..]);
            held.Lower[loosest] = held.Upper[loosest] = point[loosest] += signed;
            return bounds.Clamp(loosest, point[loosest]) == point[loosest]
                && budget.Evaluate(objective, point) is { IsFinite: true } start
                && new NewtonSearch(objective, held, budget)
                    .Run(new QuasiNewtonSearch(objective, held, budget).Run(start)).Value
                    <= optimum.Value + (rise / 1000);
        });
        return isFlat ? optimum with { Reason = StopReason.NoFiniteOptimum, Drifting = [loosest] } : optimum;
    }

    private static Optimum Better(Optimum first, Optimum second) =>
        second.Value < first.Value - (1e-10 * Math.Abs(first.Value)) ? second : first;
}
