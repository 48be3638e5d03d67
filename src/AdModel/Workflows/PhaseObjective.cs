using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>The objective of the phase that a run is in, recorded and ready to be searched.</summary>
internal sealed class PhaseObjective
{
    private readonly ModelRun _run;
    private readonly double[] _start;
    private readonly Recording _first;

    public PhaseObjective(ModelRun run, double[] start)
    {
        (_run, _start, _first) = (run, start, run.Record(start));
        Objective = new GraphObjective(TryRecord, _first);
        Bounds = new Bounds(run.Active.Lower, run.Active.Upper);
    }

    public IObjective Objective { get; }

    public Bounds Bounds { get; }

    /// <summary>The last mistake that the model met at a trial point, from which the search backed off.</summary>
    public Diagnostic? LastSetback { get; private set; }

    /// <summary>The graph's value at a point, to the last digit as a new recording would give it.</summary>
    public double RecordedValue(double[] point)
    {
        Recording recording = RecordingAt(point);
        return GraphWalks.ValuesAt(recording.Graph, [recording.Objective], point)[0];
    }

    /// <summary>
    /// Runs the model for real at a point, and gives a recording whose outputs are its derived quantities there. The
    /// search's graph serves unless the model now computes them differently, as it may under <c>sd_phase</c>.
    /// </summary>
    public Recording ExecuteWithDerived(double[] point)
    {
        Recording known = RecordingAt(point);
        _run.Execute(point);
        bool serves = !_run.Machine.Phase.MindsStandardErrorStep
            && GraphWalks.ValuesAt(known.Graph, known.Outputs, point).Zip(_run.DerivedCells())
                .All(pair => Math.Abs(pair.First - pair.Second.Number.Value) <= 1e-12 * Math.Abs(pair.First));
        return serves ? known : _run.Record(point);
    }

    private Recording RecordingAt(double[] point)
    {
        Sample.Of(Objective, point);
        return ((GraphObjective)Objective).Recording;
    }

    /// <summary>An error that says where the objective or its gradient stops being finite at the start.</summary>
    public ModelException ExplainNotFinite(Sample start)
    {
        Graph graph = _first.Graph;
        int culprit = Array.FindIndex(start.Gradient, slope => !double.IsFinite(slope));
        bool valueIsFinite = double.IsFinite(start.Value) && culprit >= 0;
        Scalar broken = valueIsFinite
            ? ReverseMode.Gradient(graph, _first.Objective, [graph.Inputs[culprit]])[0]
            : _first.Objective;
        NonFiniteNode? cause = GraphWalks.FirstNonFinite(graph, broken);
        string what = valueIsFinite
            ? $"the derivative with respect to {_run.Active.Cells[culprit].Label}"
            : "the objective";
        bool isExplained = cause is not null && Array.TrueForAll(cause.Operands, double.IsFinite);
        return new ModelException(FitMessages.NotFinite(
            cause is null ? FindStatementAtFault() : _run.Machine.Model.Sites[cause.Position],
            what,
            isExplained && !valueIsFinite ? cause!.Operation.ToString() : null,
            cause?.Operands ?? []));
    }

    private Recording? TryRecord(ReadOnlySpan<double> point)
    {
        try
        {
            return _run.Record(point);
        }
        catch (ModelException mistake) when (!IsWrongEverywhere(mistake.Diagnostics[0]))
        {
            LastSetback = mistake.Diagnostics[0];
            return null;
        }
    }

    private bool IsWrongEverywhere(Diagnostic mistake) =>
        mistake.Code is "missing-value" or "unsupported" or "too-large" or "endless-loop" or "wrong-kind"
        || _run.Machine.Model.Refusals.Contains(mistake);

    /// <summary>A NaN that comes from the data alone is in no node, so the model is watched as it runs.</summary>
    private SourceSpan FindStatementAtFault()
    {
        Machine machine = _run.Machine;
        SourceSpan? found = null;
        machine.AfterStatement = () =>
            found = double.IsFinite(machine.Likelihood.Objective.Number.Value) ? null : found ?? machine.Span;
        _run.Record(_start);
        machine.AfterStatement = null;
        return found ?? default;
    }
}
