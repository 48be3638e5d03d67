using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>Says in plain words, and by the parameters' names, what there is to know about where a fit ended.</summary>
internal sealed class FitVerdict(Session session, Optimum optimum)
{
    private const int MostDirections = 5;
    private const double Extreme = 0.995;

    private IReadOnlyList<ParameterCell> Cells => session.Run.Active.Cells;

    public void Warn(Curvature? curvature, PhaseObjective phase, IEnumerable<Estimate> derived)
    {
        WarnOfStop(phase.LastSetback);
        if (phase.Objective is LaplaceObjective { Held: [_, ..] held })
        {
            session.Warn(RandomEffectMessages.OnBound(Names(held.Select(effect => optimum.Point.Length + effect))));
        }

        int[] atBound = [.. Enumerable.Range(0, optimum.Point.Length).Where(optimum.IsAtBound)];
        if (atBound.Length > 0)
        {
            session.Warn(FitMessages.AtBound(atBound.Length, Names(atBound)));
        }

        foreach (int position in optimum.Corners.Distinct())
        {
            session.Warn(FitMessages.OnCorner(session.Model.Bound.Sites[position]));
        }

        WarnOfFlatDirections(curvature?.FlatDirections ?? []);
        string[] notFinite = [.. derived.Where(quantity => !double.IsFinite(quantity.Value))
            .Select(quantity => quantity.Name).Distinct()];
        if (notFinite.Length > 0)
        {
            session.Warn(FitMessages.DerivedNotFinite(notFinite));
        }
    }

    public static Diagnostic? Correlations(CovarianceTable covariance, int parameters)
    {
        IReadOnlyList<Estimate> entries = covariance.Entries;
        List<(string, string, double Value)> pairs = [];
        int[] free =
            [.. Enumerable.Range(0, parameters).Where(row => entries[row] is { IsRandom: false, StandardError: > 0 })];
        double[] errors = [.. entries.Select(entry => entry.StandardError ?? 0)];
        foreach ((int count, int row) in free.Index())
        {
            foreach (int column in free.AsSpan(0, count))
            {
                if (covariance.Row(
                    row)[column] / errors[row] / errors[column] is (> Extreme or < -Extreme) and var value)
                {
                    pairs.Add((entries[column].Label, entries[row].Label, value));
                }
            }
        }

        return pairs.Count > 0 ? FitMessages.Correlated(pairs.OrderByDescending(pair => Math.Abs(pair.Value))) : null;
    }

    private void WarnOfStop(Diagnostic? setback)
    {
        if (optimum.Converged)
        {
            return;
        }

        int steepest = Enumerable.Range(0, optimum.Point.Length)
            .MaxBy(index => optimum.Bounds.Holds(optimum.At, index) ? 0 : Math.Abs(optimum.At.Gradient[index]));
        session.Warn(optimum.Reason switch
        {
            StopReason.NoFiniteOptimum => FitMessages.NoFiniteOptimum(Names(optimum.Drifting)),
            StopReason.EvaluationLimit => FitMessages.OutOfEvaluations(optimum.MaxGradient, Cells[steepest].Label),
            _ => FitMessages.Stalled(optimum.MaxGradient, Cells[steepest].Label),
        });
        if (setback is not null)
        {
            session.Warn(
                setback with { Severity = Severity.Warning, Message = "at a trial point, " + setback.Message });
        }
    }

    private void WarnOfFlatDirections(List<FlatDirection> directions)
    {
        int[] alone = [.. directions.Where(IsOneFlatParameter).Select(direction => direction.Parameters[0])];
        if (alone.Length > 0)
        {
            session.Warn(FitMessages.NoCurvature(Names(alone)));
        }

        foreach (
            FlatDirection direction in directions.Where(direction => !IsOneFlatParameter(direction))
                .Take(MostDirections))
        {
            session.Warn(FitMessages.FlatDirection(Names(direction.Parameters), direction.IsSaddle));
        }

        static bool IsOneFlatParameter(FlatDirection direction) =>
            direction is { Parameters.Length: 1, IsSaddle: false };
    }

    private IEnumerable<string> Names(IEnumerable<int> parameters) =>
        ParameterListing.Fold(parameters.Select(index => Cells[index]));
}
