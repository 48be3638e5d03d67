using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// Searches phase by phase. Each phase ends, as in ADMB, with one real run of the model and its report.
/// </summary>
internal sealed class PhasedFit(Session session)
{
    /// <summary>How often the last phase is searched again if the objective depends on the evaluation before.</summary>
    private const int MostRepeats = 12;

    private readonly Dictionary<ParameterCell, double> _origins = new(ReferenceEqualityComparer.Instance);

    /// <summary>True to end the last phase, like the others, once it is near its optimum.</summary>
    public bool IsRough { get; init; }

    public ModelRun Run => session.Run;

    private PhaseState Phase => Run.Machine.Phase;

    public List<PhaseSnapshot> Snapshots { get; } = [];

    public PhaseObjective Objective { get; private set; } = null!;

    /// <summary>The last optimum with its random effects, and the model's own objective there.</summary>
    public (double[] Point, double Value) Whole { get; private set; }

    /// <summary>The labelled parts of the objective at the last optimum.</summary>
    public (string Name, double Value)[] Components { get; private set; } = [];

    public Optimum Fit()
    {
        Optimum optimum = null!;
        for (int phase = Math.Clamp(session.Options.Phase, 1, Phase.Last); phase <= Phase.Last; phase++)
        {
            optimum = Search(Run.BeginPhase(phase));
            optimum = phase == Phase.Last ? Settle(optimum) : optimum;
            EndPhase(optimum);
        }

        return optimum;
    }

    /// <summary>Lets go of a large graph before the next one is recorded.</summary>
    public void ReleaseObjective()
    {
        Objective = null!;
        Memory.ReleaseIfLarge();
    }

    private static T? ForPhase<T>(IReadOnlyList<T> limits, int phase)
        where T : struct => limits.Count == 0 ? null : limits[Math.Min(phase, limits.Count) - 1];

    private Optimum Search(double[] start)
    {
        ReleaseObjective();
        Objective = new PhaseObjective(Run, start);
        session.EndStage("trace");
        Optimum optimum = Minimizer.Minimize(Objective.Objective, Objective.Start, Objective.Bounds, Settings());
        if (!optimum.At.IsFinite)
        {
            // As in ADMB, the estimates come from the last phase, whatever became of the earlier ones.
            ModelException mistake = Objective.ExplainNotFinite(optimum.At);
            Run.Machine.Warn(
                Phase.Current < Phase.Last ? FitMessages.PhaseSkipped(mistake.Diagnostics[0]) : throw mistake);
        }

        (Phase.Evaluations, Phase.MaxGradient) = (Phase.Evaluations + optimum.Evaluations, optimum.MaxGradient);
        session.EndStage("search");
        Whole = Objective.Objective.Complete(optimum.Point);
        Run.Execute(Whole.Point);
        return optimum;
    }

    /// <summary>
    /// A graph holds fixed whatever the model reads from its previous evaluation. If running the model has changed the
    /// objective at the optimum, then it does read such a value, and the search is repeated until that settles.
    /// </summary>
    private Optimum Settle(Optimum optimum)
    {
        for (int repeat = 0; ; repeat++)
        {
            double change = Run.Preview(Whole.Point).Objective.Value - Whole.Value;
            session.EndStage("trace");
            bool isSettled = Math.Abs(change) <= 1e-7 + (1e-11 * Math.Abs(optimum.Value))
                || Run.Record(Whole.Point).Objective.Value == Objective.RecordedValue(Whole.Point);
            if (isSettled || repeat == MostRepeats)
            {
                if (repeat > 0)
                {
                    session.Warn(FitMessages.CarriesState(isSettled));
                }

                return isSettled ? optimum : optimum with { Reason = StopReason.Stalled };
            }

            optimum = Search(Whole.Point);
        }
    }

    private void EndPhase(Optimum optimum)
    {
        double objective = optimum.Value - Run.Active.Penalty(Whole.Point);
        Components =
            [.. Run.Machine.Likelihood.Components.Select(component => (component.Label, component.Total.Value))];
        if (Whole.Point.Length > optimum.Point.Length && Components.Length > 0)
        {
            Components = [.. Components, ("Laplace approximation", optimum.Value - Whole.Value)];
        }

        Snapshots.Add(
            new PhaseSnapshot(
                Phase.Current,
                optimum.Point.Length,
                objective,
                optimum.MaxGradient,
                ParameterListing.Blocks(Run.Machine)));

        // With random effects, ADMB's report sees the marginal objective and not the joint one.
        Run.Machine.Likelihood.Objective.Cells[0] = objective;
        Run.Report(optimum.At.Gradient);
        Run.MoveTo(Whole.Point);
        session.EndStage("report");
    }

    private SearchSettings Settings()
    {
        (FitOptions options, int phase, var usual) = (session.Options, Phase.Current, new SearchSettings());
        double? limit = ForPhase(options.MaximumEvaluations, phase)
            ?? ForPhase(session.Model.Bound.Syntax.MaximumEvaluations, phase);
        return new SearchSettings
        {
            Final = phase == Phase.Last && !IsRough,
            MaximumEvaluations =
                (int)Math.Min(
                    limit ?? (phase == Phase.Last && !IsRough ? usual.MaximumEvaluations : 1000), int.MaxValue),
            GradientTolerance = ForPhase(options.ConvergenceCriteria, phase)
                ?? ForPhase(session.Model.Bound.Syntax.ConvergenceCriteria, phase) ?? usual.GradientTolerance,
            Origin =
            [
                .. Objective.Start.Zip(Run.Active.Cells, (start, cell) =>
                    _origins.TryAdd(cell, start) ? start : _origins[cell]),
            ],
            Threads = options.Threads,
            Cancellation = session.Cancellation,
            Progress = options.Progress is not { } report
                ? null
                : step => report(new FitProgress(phase, Phase.Last, step.Evaluations, step.Value, step.MaxGradient)),
        };
    }
}
