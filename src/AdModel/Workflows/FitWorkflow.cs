using AdModel.Autodiff;
using AdModel.Diagnostics;
using AdModel.Inference;
using AdModel.Results;
using AdModel.Results.Admb;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary><c>admodel fit</c>: the phases, then standard errors, then FINAL_SECTION.</summary>
internal sealed class FitWorkflow(Session session)
{
    /// <summary>The most derived quantities in the covariance outputs, which grow as its square.</summary>
    private const int MostCovariances = 2500;

    /// <summary>More random effects than this are left out of those outputs altogether.</summary>
    private const int MostRandomCovariances = 1000;

    private readonly PhasedFit _phases = new(session);
    private Optimum _optimum = null!;

    private ModelRun Model => session.Run;

    public FitResult Run()
    {
        if (session.Options.SkipEstimation)
        {
            return Finish(SkipEstimation());
        }

        BaseFit fit = Estimate();
        if (session.Model.Bound.HasDensities && !session.Options.SkipResiduals)
        {
            _phases.ReleaseObjective();
            fit.Result.Residuals = ResidualListing.Of(fit);
            session.EndStage("residuals");
        }

        return Finish(fit.Result);
    }

    public FitResult Finish(FitResult result)
    {
        session.Machine.Phase.IsStandardErrorStep = !result.EstimationSkipped;
        session.Machine.Settings.Files.PendingResults = name => AdmbFiles.TryRender(result, name);
        Model.Finish();
        session.WarnOfUnreached();
        // A corner ties parameters together, and has its own warning.
        if (result.Covariance?.Value is { } covariance && _optimum.Corners.Count == 0
            && FitVerdict.Correlations(
                covariance, covariance.Entries.Intersect(result.Parameters).Count()) is { } correlated)
        {
            session.Warn(correlated);
        }

        result.Plots = ListPlots();
        session.EndStage("report");
        result.Diagnostics = session.Machine.Warnings;
        result.Files = session.Machine.Settings.Files.Outputs;
        result.ArgumentsAskedFor = session.Machine.OptionsAskedFor;
        result.Seconds = session.Seconds;
        result.Provenance = session.Provenance;
        return result;
    }

    public FitResult SkipEstimation()
    {
        if (session.Machine.Phase.Activated < 0)
        {
            Model.BeginPhase(session.Machine.Phase.Last);
        }

        return new FitResult { ModelName = session.Model.Name, EstimationSkipped = true, HessianSkipped = true };
    }

    public BaseFit Estimate()
    {
        Optimum optimum = _phases.Fit();
        IRecordedObjective objective = _phases.Objective.Objective;
        double[][]? hessian = session.Options.SkipHessian
            ? null
            : optimum.Hessian ?? objective.Hessian(optimum.Point, session.Options.Threads);
        _optimum = optimum = optimum with { Hessian = hessian };
        Curvature? curvature = hessian is null ? null : optimum.Curvature;
        session.Machine.Phase.IsStandardErrorStep = true;
        Recording derived = _phases.Objective.ExecuteWithDerived(objective.Complete(optimum.Point).Point);
        Uncertainty? uncertainty =
            curvature is null ? null : Uncertainty.Of(objective, optimum, derived, session.Options.Threads);
        (Estimate[] parameters, Estimate[] quantities) = (ListParameters(uncertainty), ListDerived(uncertainty));
        session.Machine.Likelihood.Objective.Cells[0] = _phases.Snapshots[^1].Objective;
        Model.SetStandardErrors(quantities.Select(quantity => quantity.StandardError ?? 0));
        new FitVerdict(session, optimum).Warn(curvature, _phases.Objective, quantities);
        session.Machine.Phase.IsStandardErrorStep = false;
        session.EndStage("standard_errors");
        return new BaseFit(session, Describe(parameters, quantities, uncertainty), optimum, _phases.Whole.Point);
    }

    private FitResult Describe(Estimate[] parameters, Estimate[] quantities, Uncertainty? uncertainty)
    {
        (Optimum optimum, double[][]? hessian) = (_optimum, _optimum.Hessian);
        Curvature? curvature = hessian is null ? null : optimum.Curvature;
        int[] order = Model.Active.DeclarationOrder;
        PhaseSnapshot last = _phases.Snapshots[^1];
        return new FitResult
        {
            ModelName = session.Model.Name,
            Converged = optimum.Converged,
            Objective = last.Objective,
            MaxGradient = optimum.MaxGradient,
            HessianPositiveDefinite = curvature?.IsPositiveDefinite ?? false,
            HessianSkipped = hessian is null,
            Parameters = [.. order.Select(index => parameters[index])],
            Derived = quantities,
            Components = ListComponents(last.Objective),
            Evaluations = session.Machine.Phase.Evaluations,
            Blocks = last.Blocks,
            EarlierPhases = _phases.Snapshots[..^1],
            Hessian = hessian is null ? null : [.. hessian.SelectMany(row => row)],
            LogDeterminant = curvature?.LogDeterminant ?? double.NaN,
            Covariance = uncertainty is null
                ? null
                : new(() => Tabulate(uncertainty, [.. parameters, .. quantities], order)),
        };
    }

    private ResultTable ListPlots()
    {
        var table = new ResultTable("title", "kind", "name", "y_label", "first", "x", "y");
        table.Rows.AddRange(session.Machine.Plots.Select(object?[] (plot) =>
            [plot.Title, plot.Kind, plot.Names[0], plot.Names.ElementAtOrDefault(1), plot.First, plot.X, plot.Y]));
        return table;
    }

    /// <summary>In the order of a whole point.</summary>
    private Estimate[] ListParameters(Uncertainty? uncertainty)
    {
        Model.MoveTo(_phases.Whole.Point);
        return
        [
            .. Model.Active.Cells.Select((cell, index) => new Estimate(cell.Name, cell.Index, cell.Number.Value)
            {
                StandardError = uncertainty?.StandardError(index),
                AdmbName = cell.Block.Label,
                IsRandom = cell.Block.IsRandom,
                AtBound = !cell.Block.IsRandom && _optimum.IsAtBound(index),
                Lower = cell.Block.Lower,
                Upper = cell.Block.Upper,
                Gradient = cell.Block.IsRandom ? 0 : _optimum.At.Gradient[index],
            }),
        ];
    }

    private Estimate[] ListDerived(Uncertainty? uncertainty) =>
    [
        .. Model.DerivedCells().Select((cell, index) => new Estimate(cell.Name, cell.Index, cell.Number.Value)
        {
            StandardError = uncertainty?.StandardError(Model.Active.Cells.Count + index),
        }),
    ];

    /// <param name="order">
    /// The parameters' places in <paramref name="all"/>, in the order of their declarations.
    /// </param>
    private static CovarianceTable Tabulate(Uncertainty uncertainty, Estimate[] all, int[] order)
    {
        bool withRandom = all.Count(estimate => estimate.IsRandom) <= MostRandomCovariances;
        int[] chosen =
        [
            .. order.Where(index => withRandom || !all[index].IsRandom),
            .. Enumerable.Range(order.Length, Math.Min(all.Length - order.Length, MostCovariances)),
        ];
        return new CovarianceTable([.. chosen.Select(index => all[index])], uncertainty.Covariance(chosen));
    }

    /// <summary>The labelled terms, and what is left of the objective besides them.</summary>
    private (string Name, double Value)[] ListComponents(double objective)
    {
        double rest = objective - _phases.Components.Sum(component => component.Value);
        double rounding = 1e-10 * (1 + _phases.Components.Sum(component => Math.Abs(component.Value)));
        return _phases.Components.Length == 0 || Math.Abs(rest) <= rounding
            ? _phases.Components
            : [.. _phases.Components, ("other", rest)];
    }
}
