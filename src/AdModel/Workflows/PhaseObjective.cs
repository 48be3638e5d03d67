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
        Sample.Of(Objective, point);
        Recording recording = ((GraphObjective)Objective).Recording;
        return GraphWalks.ValuesAt(recording.Graph, [recording.Objective], point)[0];
    }

    /// <summary>An error that says where the objective or its gradient stops being finite at the start.</summary>
    public ModelException ExplainNotFinite(Sample start)
    {
        Graph graph = _first.Graph;
        int culprit = Array.FindIndex(start.Gradient, slope => !double.IsFinite(slope));
        bool valueIsFinite = double.IsFinite(start.Value) && culprit >= 0;
        Scalar broken = valueIsFinite ? ReverseMode.Gradient(graph, _first.Objective, [graph.Inputs[culprit]])[0] : _first.Objective;
        NonFiniteNode? cause = GraphWalks.FirstNonFinite(graph, broken);
        string what = valueIsFinite ? $"the derivative with respect to {_run.Active.Cells[culprit].Label}" : "the objective";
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
        machine.AfterStatement = () => found = double.IsFinite(machine.Likelihood.Objective.Number.Value) ? null : found ?? machine.Span;
        _run.Record(_start);
        machine.AfterStatement = null;
        return found ?? default;
    }
}
