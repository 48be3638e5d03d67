using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>Makes a model's objective into a density to sample, and finds its mode.</summary>
internal sealed class PosteriorSetup
{
    /// <summary>How far inside its bounds a parameter begins the search for the mode.</summary>
    private const double Inset = 0.01;

    private readonly Session _session;

    /// <param name="fitted">A whole point near the optimum.</param>
    /// <param name="starts">The start values, for a model that proves to have no mode.</param>
    public PosteriorSetup(Session session, double[] fitted, Func<ParameterCell, double>? starts = null)
    {
        (_session, ActiveParameters active) = (session, session.Run.Active);
        if (active.Cells.Count == 0 || session.Machine.RandomEffects.CallWeights is not null)
        {
            throw new ModelException(
                active.Cells.Count == 0 ? SamplingMessages.NothingToSample() : SamplingMessages.WeightedEffects());
        }

        Run.MoveTo(fitted);
        Coordinates = new Unconstraining(
            new Bounds(active.Lower, active.Upper),
            [.. active.Deviations.Select(sum => new FixedSum(sum, sum.Average(at => active.Cells[at].Number.Value)))]);
        session.Machine.Phase.IsSampling = true;
        Posterior =
            FindMode(Coordinates.ToFree(fitted, Inset), starts is null ? fitted : [.. active.Cells.Select(starts)]);
        Quantities = new Quantities(Run, Posterior.Mode, new TraceOptions { ToPoint = Coordinates.ToPoint });
        session.EndStage("mode");
    }

    public Unconstraining Coordinates { get; }

    public Posterior Posterior { get; }

    /// <summary>They take free coordinates.</summary>
    public Quantities Quantities { get; }

    private ModelRun Run => _session.Run;

    /// <summary>Goes through the model's phases first, only as far as is needed to get near the mode.</summary>
    public static PosteriorSetup AfterPhases(Session session)
    {
        Dictionary<ParameterCell, double> starts = session.Machine.Parameters.Blocks.SelectMany(block => block.Cells)
            .ToDictionary<ParameterCell, ParameterCell,
                double>(cell => cell, cell => cell.Number.Value, ReferenceEqualityComparer.Instance);
        var phases = new PhasedFit(session) { IsRough = true };
        phases.Fit();
        return new PosteriorSetup(session, phases.Whole.Point, cell => starts[cell]);
    }

    private Posterior FindMode(double[] near, double[] start)
    {
        var density = new PhaseObjective(Run, near, Bounds.None(near.Length), Record);
        var settings = new SearchSettings
        {
            MaximumEvaluations = 5000,
            Threads = _session.Options.Threads,
            Cancellation = _session.Cancellation,
        };
        Optimum search = Minimizer.Minimize(density.Objective, density.Start, density.Bounds, settings);
        double[] Fallback() =>
            Array.Find([Coordinates.ToFree(start, Inset), near], point =>
                double.IsFinite(density.TryRecord(point)?.Objective.Value ?? double.NaN))
            ?? throw density.ExplainNotFinite(search.At);

        var posterior = new Posterior(density.TryRecord, density.Objective, search, Fallback);
        if (posterior.Whitening != Whitening.Exact)
        {
            _session.Warn(
                posterior.Whitening == Whitening.None ? SamplingMessages.NoMode() : SamplingMessages.SingularMode(
                ParameterListing.Fold(
                    search.Curvature.FlatDirections.SelectMany(flat => flat.Parameters).Distinct().Order()
                    .Select(coordinate => Run.Active.Cells[Coordinates.PositionOf(coordinate)]))));
        }

        return posterior;
    }

    private Recording Record(double[] free)
    {
        Recording recording = Run.Record(free, new TraceOptions { ToPoint = Coordinates.ToPoint });
        Graph graph = recording.Graph;
        using Graph.Scope scope = graph.Record();
        return recording with
        {
            Objective =
            recording.Objective + Coordinates.Correction([.. graph.Inputs.Select(node => graph[node])])
        };
    }
}
