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
    private readonly Func<double[], Recording> _record;
    private readonly Recording _first;
    private Diagnostic? _lastMistake;

    /// <param name="start">The fixed effects and then the random ones.</param>
    public PhaseObjective(ModelRun run, double[] start, TraceOptions? options = null)
        : this(run, start, new Bounds(run.Active.Lower, run.Active.Upper), inputs => run.Record(inputs, options))
    {
    }

    /// <summary>An objective in other coordinates, or with further terms. The random effects still come last.</summary>
    public PhaseObjective(ModelRun run, double[] start, Bounds all, Func<double[], Recording> record)
    {
        (_run, _start, _record, _first) = (run, start, record, record(start));
        int fixedCount = start.Length - (run.Active.Cells.Count - run.Active.FixedCount);
        Objective = fixedCount == start.Length
            ? new GraphObjective(TryRecord, _first)
            : new LaplaceObjective(TryRecord, _first, start, all, fixedCount, run.Machine.Settings.Cancellation);
        Bounds = all[..fixedCount];
    }

    /// <summary>A function of the fixed effects.</summary>
    public IRecordedObjective Objective { get; }

    public Bounds Bounds { get; }

    public double[] Start => _start[..Bounds.Length];

    /// <summary>The last trouble met at a trial point, from which the search backed off.</summary>
    public Diagnostic? LastSetback => _lastMistake ?? InnerFailure();

    /// <summary>The graph's value at a whole point, to the last digit as a new recording would give it.</summary>
    public double RecordedValue(double[] point) =>
        GraphWalks.ValuesAt(Objective.Recording.Graph, [Objective.Recording.Objective], point)[0];

    /// <summary>
    /// Runs the model for real at a whole point, and gives a recording whose outputs are its derived quantities there.
    /// The search's graph serves unless the model now computes them differently, as it may under <c>sd_phase</c>.
    /// </summary>
    public Recording ExecuteWithDerived(double[] point)
    {
        Recording known = Objective.Recording;
        _run.Execute(point);
        bool serves = !_run.Machine.Phase.MindsStandardErrorStep
            && GraphWalks.ValuesAt(known.Graph, known.Outputs, point).Zip(_run.DerivedCells())
                .All(pair => Math.Abs(pair.First - pair.Second.Number.Value) <= 1e-12 * Math.Abs(pair.First));
        return serves ? known : _run.Record(point);
    }

    /// <summary>An error that says where the objective or its gradient stops being finite at the start.</summary>
    public ModelException ExplainNotFinite(Sample start)
    {
        if (double.IsFinite(_first.Objective.Value) && InnerFailure() is { } inner)
        {
            return new ModelException(inner);
        }

        int culprit = Array.FindIndex(start.Gradient, slope => !double.IsFinite(slope));
        int? derivative =
            double.IsFinite(start.Value) && culprit >= 0 && _start.Length == _run.Active.Cells.Count ? culprit : null;
        string what =
            derivative is null ? "the objective" : $"the derivative with respect to {_run.Active.Cells[culprit].Label}";
        return new ModelException(
            NonFiniteHunt.Explain(_run, _start, derivative, what)
            ?? FitMessages.NotFinite(FindStatementAtFault(), what, null, [], []));
    }

    /// <summary>The parameters that nothing in the first recording leads from to the objective.</summary>
    public ParameterCell[] Unreached()
    {
        HashSet<int> needed = [.. GraphWalks.Needed(_first.Graph, _first.Objective)];
        return [.. _run.Active.Cells.Zip(_first.Graph.Inputs).Where(pair => !needed.Contains(pair.Second))
            .Select(pair => pair.First)];
    }

    private Diagnostic? InnerFailure()
    {
        if (Objective is not LaplaceObjective { LastFailure: { } failure })
        {
            return null;
        }

        ParameterCell[] cells =
            [.. failure.Effects.DefaultIfEmpty().Select(effect => _run.Active.Cells[_run.Active.FixedCount + effect])];
        (SourceSpan span, IEnumerable<string> names) =
            (cells[0].Block.Member.Syntax.Span, ParameterListing.Fold(cells));
        return failure.Trouble switch
        {
            InnerTrouble.NoCurvature => RandomEffectMessages.NoCurvature(span, names),
            InnerTrouble.NoConvergence => RandomEffectMessages.NoConvergence(span, names),
            _ => RandomEffectMessages.NotFinite(span, names),
        };
    }

    /// <summary>A recording; null where the model meets a mistake that other points may not have.</summary>
    public Recording? TryRecord(ReadOnlySpan<double> point)
    {
        try
        {
            return _record([.. point]);
        }
        catch (ModelException mistake) when (!_run.IsWrongEverywhere(mistake.Diagnostics[0]))
        {
            _lastMistake = mistake.Diagnostics[0];
            return null;
        }
    }

    /// <summary>A NaN that comes from literals alone is in no node, so the model is watched as it runs.</summary>
    private SourceSpan FindStatementAtFault()
    {
        Machine machine = _run.Machine;
        SourceSpan? found = null;
        machine.AfterStatement = () =>
            found = double.IsFinite(machine.Likelihood.Objective.Number.Value) ? null : found ?? machine.Span;
        _record(_start);
        machine.AfterStatement = null;
        return found ?? default;
    }
}
