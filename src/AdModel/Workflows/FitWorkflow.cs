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
    /// <summary>
    /// The most derived quantities and random effects in the covariance outputs, which grow as its square.
    /// </summary>
    private const int MostCovariances = 2500;

    private readonly PhasedFit _phases = new(session);

    private ModelRun Model => session.Run;

    public FitResult Run()
    {
        FitResult result = session.Options.SkipEstimation ? SkipEstimation() : Estimate();
        session.Machine.Settings.Files.PendingResults = name => AdmbFiles.TryRender(result, name);
        Model.Finish();
        session.WarnOfUnreached();
        session.EndStage("report");
        result.Diagnostics = session.Machine.Warnings;
        result.Files = session.Machine.Settings.Files.Outputs;
        result.ArgumentsAskedFor = session.Machine.OptionsAskedFor;
        result.Seconds = session.Seconds;
        result.Provenance = session.Provenance;
        return result;
    }

    private FitResult SkipEstimation()
    {
        Model.BeginPhase(session.Machine.Phase.Last);
        return new FitResult { ModelName = session.Model.Name, EstimationSkipped = true, HessianSkipped = true };
    }

    private FitResult Estimate()
    {
        Optimum optimum = _phases.Fit();
        double[][]? hessian = session.Options.SkipHessian
            ? null
            : optimum.Hessian ?? _phases.Objective.Objective.Hessian(optimum.Point, session.Options.Threads);
        Curvature? curvature = hessian is null ? null : (optimum with { Hessian = hessian }).Curvature;
        session.Machine.Phase.IsStandardErrorStep = true;
        Recording derived = _phases.Objective.ExecuteWithDerived(optimum.Point);
        Uncertainty? uncertainty = curvature is null
            ? null
            : Uncertainty.Of(optimum, curvature, derived, session.Options.Threads);
        (Estimate[] parameters, Estimate[] quantities) = ListEstimates(optimum, uncertainty);
        Model.SetStandardErrors(quantities.Select(quantity => quantity.StandardError ?? 0));
        new FitVerdict(session, optimum).Warn(curvature, _phases.Objective.LastSetback, quantities);
        session.EndStage("standard_errors");
        PhaseSnapshot last = _phases.Snapshots[^1];
        return new FitResult
        {
            ModelName = session.Model.Name,
            Converged = optimum.Converged,
            Objective = last.Objective,
            MaxGradient = optimum.MaxGradient,
            HessianPositiveDefinite = curvature?.IsPositiveDefinite ?? false,
            HessianSkipped = hessian is null,
            Parameters = parameters,
            Derived = quantities,
            Components = ListComponents(last.Objective),
            Evaluations = session.Machine.Phase.Evaluations,
            Blocks = last.Blocks,
            EarlierPhases = _phases.Snapshots[..^1],
            Hessian = hessian is null ? null : [.. hessian.SelectMany(row => row)],
            LogDeterminant = curvature?.LogDeterminant ?? double.NaN,
            Covariance = uncertainty is null
                ? null
                : new(() => Tabulate(uncertainty, [.. parameters, .. quantities], parameters.Length)),
        };
    }

    private (Estimate[] Parameters, Estimate[] Derived) ListEstimates(Optimum optimum, Uncertainty? uncertainty)
    {
        Model.MoveTo(optimum.Point);
        Estimate[] parameters =
            [.. Model.Active.Cells.Select((cell, index) => new Estimate(cell.Name, cell.Index, cell.Number.Value)
        {
            StandardError = uncertainty?.StandardError(index),
            AtBound = optimum.IsAtBound(index),
            Lower = cell.Block.Lower,
            Upper = cell.Block.Upper,
            Gradient = optimum.At.Gradient[index],
        })];
        return (parameters, [.. Model.DerivedCells().Select((cell, index) =>
            new Estimate(cell.Name, cell.Index, cell.Number.Value)
            {
                StandardError = uncertainty?.StandardError(parameters.Length + index),
            })]);
    }

    private static CovarianceTable Tabulate(Uncertainty uncertainty, Estimate[] all, int parameterCount)
    {
        int[] chosen = [.. Enumerable.Range(0, Math.Min(all.Length, parameterCount + MostCovariances))];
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
