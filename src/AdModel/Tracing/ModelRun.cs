using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Randomness;
using AdModel.Tracing.Library;

namespace AdModel.Tracing;

/// <summary>A model with its data read: runs its sections for real, or records its objective as a graph.</summary>
internal sealed class ModelRun
{
    private readonly Lock _tracing = new();
    private int? _plotsBeforeReport;

    private ModelRun(Machine machine) => Machine = machine;

    public Machine Machine { get; }

    /// <summary>What the present phase estimates. A point gives these their values, in this order.</summary>
    public ActiveParameters Active { get; private set; } = new([]);

    private BoundModel Model => Machine.Model;

    /// <summary>Runs everything that comes before the first phase.</summary>
    /// <param name="prepare">Sees the machine before any of the model has run.</param>
    public static ModelRun Start(BoundModel model, RunSettings settings, Action<Machine>? prepare = null)
    {
        settings.Overrides.Check(model.Members);
        var run = new ModelRun(new Machine(model, settings));
        Machine machine = run.Machine;
        prepare?.Invoke(machine);
        foreach (Member member in model.Members)
        {
            machine.Globals[member.Slot] = DeclarationNode.Blank(machine, member.Kind);
        }

        Array.ForEach([model.Globals, model.TopOfMain, model.Data, model.Parameters], section => run.Run(section));
        machine.Parameters.StartFile.ReportUnread();
        machine.Phase.Last = machine.Parameters.HighestPhase;
        run.Run(model.Preliminary);
        machine.Phase.Last = machine.Parameters.HighestPhase;
        machine.Data.ReportUnread();
        run.RestoreForcedValues(cell => true);
        return run;
    }

    /// <summary>Enters a phase, and gives its starting point.</summary>
    public double[] BeginPhase(int phase)
    {
        Machine.Phase.Current = phase;
        Run(Model.BetweenPhases);
        RestoreForcedValues(cell => cell.IsFixed);
        Machine.Phase.Activated = phase;
        Active = new ActiveParameters([.. Machine.Parameters.EstimatedIn(phase).OrderBy(cell => cell.Block.IsRandom)]);
        return Active.ReadStart(Machine);
    }

    /// <summary>
    /// Records the objective at a point, internal penalties included, and leaves the model's state as it was.
    /// The outputs are the derived quantities.
    /// </summary>
    /// <remarks>Threads may share a run for this and for <see cref="Preview"/>; they take turns.</remarks>
    public Recording Record(ReadOnlySpan<double> inputs, TraceOptions? options = null)
    {
        var graph = new Graph { Data = options?.Data };
        return Trace(graph, [.. inputs.ToArray().Select(graph.Input)], options ?? TraceOptions.Plain, graph.Input);
    }

    /// <summary>The values that a recording would have, as constants, at a small part of the cost.</summary>
    public Recording Preview(ReadOnlySpan<double> inputs, TraceOptions? options = null) =>
        Trace(new Graph { Data = options?.Data }, [.. inputs.ToArray()], options ?? TraceOptions.Plain, uniform =>
            uniform);

    /// <summary>Runs PROCEDURE_SECTION for real, so that its printing and its assignments take effect.</summary>
    public void Execute(ReadOnlySpan<double> point)
    {
        Evaluate(Active.Assign([.. point.ToArray()]));
        if (Machine.Phase.Current >= Machine.Phase.Last)
        {
            Machine.Likelihood.RequireLabels(Machine.Settings.Weights.Keys);
            Machine.Likelihood.WarnOfEmptyLabels(Machine);
        }
    }

    /// <summary>Gives the estimated parameters the values of a point.</summary>
    public void MoveTo(ReadOnlySpan<double> point) => Active.Assign([.. point.ToArray()]);

    /// <summary>Runs REPORT_SECTION into ADMB's report file for the present phase.</summary>
    public void Report(double[] gradient)
    {
        if (Model.Syntax.Report.Count == 0)
        {
            return;
        }

        // What an earlier phase's report asked to have plotted is outdated.
        Machine.Plots.RemoveRange(
            _plotsBeforeReport ??= Machine.Plots.Count, Machine.Plots.Count - _plotsBeforeReport.Value);
        var stream = new OutputStream();
        stream.Open(Machine, Machine.Settings.ModelName + Machine.Phase.ReportExtension, append: false);
        Run(Model.Report, stream, ArrayValue.Vector(NumberType.Plain, 1, [.. gradient]));
    }

    /// <summary>Runs FINAL_SECTION. The fit is over by then, so a call of <c>exit</c> only ends the section.</summary>
    public void Finish()
    {
        try
        {
            Run(Model.Final);
        }
        catch (ModelException stop) when (stop.Diagnostics[0].Code == RunMessages.ExitCode)
        {
            Machine.Warn(
                stop.Diagnostics[0]
                    with
                { Severity = Severity.Warning, Help = "the rest of FINAL_SECTION did not run" });
        }
    }

    /// <summary>Whether a mistake lies in the model or its data, and not in the point that was tried.</summary>
    public bool IsWrongEverywhere(Diagnostic mistake) =>
        mistake.Code is "missing-value" or "unsupported" or "too-large" or "endless-loop" or "wrong-kind"
        || Model.Refusals.Contains(mistake);

    public IEnumerable<NamedCell> DerivedCells() => Machine.Parameters.Derived.SelectMany(quantity => quantity.Cells);

    public IEnumerable<NamedCell> ProjectedCells() =>
        Machine.Parameters.Projected.SelectMany(quantity => quantity.Cells);

    /// <summary>Makes the standard errors of the derived quantities, in order, available as <c>name.sd</c>.</summary>
    public void SetStandardErrors(IEnumerable<double> errors)
    {
        IEnumerable<NamedCell> cells = Machine.Parameters.Derived
            .SelectMany(quantity => NamedCell.ListOf(quantity.Member.Name, [], quantity.StandardErrors));
        foreach ((NamedCell cell, double error) in cells.Zip(errors))
        {
            cell.Number = error;
        }
    }

    private Recording Trace(Graph graph, Scalar[] inputs, TraceOptions options, Func<double, Scalar> uniform)
    {
        using Lock.Scope turn = _tracing.EnterScope();
        (Value[] globals, bool isErrorStep) = ([.. Machine.Globals], Machine.Phase.IsStandardErrorStep);
        var snapshot = new StateSnapshot(globals);
        using Graph.Scope scope = graph.Record();
        (Machine.Graph, Machine.Observer, Machine.Phase.IsStandardErrorStep) =
            (graph, options.Observer, isErrorStep || options.ListsQuantities);
        try
        {
            Machine.Branches.Reset();
            Scalar[] point = options.ToPoint?.Invoke(inputs) ?? inputs;
            Scalar penalty = Active.Assign(point);
            Scalar[] parameters =
                options.ListsQuantities ? [.. Active.DeclarationOrder.Select(at => Active.Cells[at].Number)] : [];
            options.Observer?.Begin(Machine);
            Scalar objective = Evaluate(penalty);
            Scalar[] outputs =
                [.. parameters, .. DerivedCells().Select(cell => cell.Number), .. Project(options.Projection, uniform)];
            return new Recording(
                graph, objective, outputs)
            { Weights = Machine.RandomEffects.InputWeights(point, Active.Cells) };
        }
        finally
        {
            (Machine.Graph, Machine.Observer, Machine.Projection, Machine.Phase.IsStandardErrorStep) =
                (null, null, null, isErrorStep);
            globals.CopyTo(Machine.Globals, 0);
            snapshot.Restore();
        }
    }

    private Scalar[] Project(RandomStream? random, Func<double, Scalar> uniform)
    {
        if (random is null)
        {
            return [];
        }

        Machine.Projection = () => uniform(random.Uniform());
        Run(Model.Projection);
        return [.. ProjectedCells().Select(cell => cell.Number)];
    }

    private void RestoreForcedValues(Func<ParameterCell, bool> applies)
    {
        foreach (ParameterCell cell in Machine.Parameters.Blocks.SelectMany(block => block.Cells).Where(applies))
        {
            cell.Number = cell.Forced ?? cell.Number;
        }
    }

    /// <summary>
    /// Runs PROCEDURE_SECTION on whatever the parameters hold, and gives the objective plus a penalty.
    /// </summary>
    public Scalar Evaluate(Scalar penalty)
    {
        Machine.Likelihood.Reset();
        Machine.RandomEffects.Reset();
        Run(Model.Procedure);
        Place(Machine.RandomEffects.AddPriors);
        Scalar objective = Machine.Likelihood.Objective.Number;
        return objective.IsMissing
            ? throw new ModelException(Machine.Place(Machine.Missing.Reaches(objective, "the objective")))
            : objective + penalty;
    }

    private void Run(Routine section, params Value[] arguments) => Place(() => section.Run(Machine, arguments));

    /// <summary>Runs model code, and gives each mistake the position of the operation that met it.</summary>
    private void Place(Action code)
    {
        Machine.BeginSection();
        try
        {
            code();
        }
        catch (ModelException mistake)
        {
            throw new ModelException([.. mistake.Diagnostics.Select(
                found => RunMessages.InLoops(Machine.Place(found), Machine.LoopValues))]);
        }
        catch (ModelExitException exit)
        {
            throw new ModelException(Machine.Place(RunMessages.Exited(exit.Status)));
        }
    }
}
