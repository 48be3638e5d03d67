using AdModel.Autodiff;
using AdModel.Inference;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// Minimises the objective with one quantity held. A plain parameter is held by its bounds. Anything else is tied by a
/// spring to a further parameter, which is held in its place: wherever the quantity comes to rest, the objective
/// without the spring is least for that value. If the quantity depends on random effects, the spring is stiff and is
/// integrated with them, which gives the profile predictive likelihood (Bjørnstad 1990).
/// </summary>
internal sealed class ProfiledQuantity
{
    private const double LooseSpring = 30;
    private const double StiffSpring = 1e4;

    private readonly BaseFit _fit;
    private readonly int _quantity;
    private readonly PhaseObjective _objective;
    private readonly int _held;
    private readonly bool _isTied;
    private readonly bool _isPredicted;

    /// <param name="quantity">Its place among the fit's estimates.</param>
    public ProfiledQuantity(BaseFit fit, int quantity)
    {
        (_fit, _quantity, ActiveParameters active) = (fit, quantity, fit.Run.Active);
        (Estimate, int position) =
            (fit.Estimates[quantity], quantity < active.Cells.Count ? active.DeclarationOrder[quantity] : int.MaxValue);
        double size = Math.Min(Math.Abs(Estimate.Value) is > 0 and var own ? own : 1, Estimate.Upper - Estimate.Lower);
        Scale = Estimate.StandardError is > 0 and var error ? error : 0.1 * size;
        _isTied = position >= active.FixedCount || active.Cells[position].Block.Member.Kind.IsDeviations;
        _held = _isTied ? active.FixedCount : position;
        (Graph graph, _, Scalar[] outputs) = fit.Run.Record(fit.Whole, new TraceOptions { ListsQuantities = true });
        Varies = outputs[quantity].IsVariable && double.IsFinite(Estimate.Value)
            && GraphWalks.Differentiable(graph, graph.Inputs, throughDetach: false)[outputs[quantity].Node];
        _isPredicted = Varies
            && GraphWalks.Differentiable(
                graph, graph.Inputs.Skip(active.FixedCount), throughDetach: false)[outputs[quantity].Node];
        _objective = !_isTied ? new PhaseObjective(fit.Run, fit.Whole) : new PhaseObjective(
            fit.Run,
            Insert(fit.Whole, Estimate.Value),
            new Bounds(Insert(active.Lower, double.NegativeInfinity), Insert(active.Upper, double.PositiveInfinity)),
            RecordTied);
    }

    public Estimate Estimate { get; }

    public bool Varies { get; }

    /// <summary>About one standard error.</summary>
    public double Scale { get; }

    /// <summary>How far it can be held on each side.</summary>
    public (double Lower, double Upper) Limits => (_objective.Bounds.Lower[_held], _objective.Bounds.Upper[_held]);

    private double Stiffness => (_isPredicted ? StiffSpring : LooseSpring) / (Scale * Scale);

    /// <summary>The point from which the rise is measured.</summary>
    public ProfilePoint Centre() => _isPredicted
        ? Solve(_objective.Start, _objective.Bounds)
            ?? throw _objective.ExplainNotFinite(Sample.Of(_objective.Objective, _objective.Start))
        : new(Estimate.Value, Estimate.Value, _fit.Optimum.Value, _fit.Whole, _objective.Start, _fit.Result.Converged);

    public ProfilePoint? Solve(double target, ProfilePoint near)
    {
        (double[] start, Bounds bounds) = ([.. near.Search], _objective.Bounds[..]);
        start[_held] = bounds.Lower[_held] = bounds.Upper[_held] = target;
        return Solve(start, bounds);
    }

    private ProfilePoint? Solve(double[] start, Bounds bounds)
    {
        var settings =
            new SearchSettings { Threads = _fit.Session.Options.Threads, Cancellation = _fit.Session.Cancellation };
        if (Minimizer.Minimize(_objective.Objective, start, bounds, settings) is not { At.IsFinite: true } optimum)
        {
            return null;
        }

        (double[] whole, double target) = (_objective.Objective.Complete(optimum.Point).Point, optimum.Point[_held]);
        Recording recording = _objective.Objective.Recording;
        double value = _isTied && !_isPredicted
            ? GraphWalks.ValuesAt(recording.Graph, [recording.Outputs[_quantity]], whole)[0] : target;
        double objective = optimum.Value - (Stiffness / 2 * Math.Pow(value - target, 2));

        // Parameters that run off have still brought the objective to its floor.
        bool isLeast = optimum.Converged || optimum.Reason == StopReason.NoFiniteOptimum;
        return new ProfilePoint(target, value, objective, _isTied ? Remove(whole) : whole, optimum.Point, isLeast);
    }

    private double[] Insert(double[] point, double value) => [.. point[.._held], value, .. point[_held..]];

    private T[] Remove<T>(T[] inputs) => [.. inputs[.._held], .. inputs[(_held + 1)..]];

    private Recording RecordTied(double[] inputs)
    {
        Recording recording = _fit.Run.Record(inputs, new TraceOptions { ToPoint = Remove, ListsQuantities = true });
        using Graph.Scope scope = recording.Graph.Record();
        Scalar stretch = recording.Outputs[_quantity] - recording.Graph[recording.Graph.Inputs[_held]];
        return recording with { Objective = recording.Objective + (Stiffness / 2 * ScalarMath.Square(stretch)) };
    }
}
