using AdModel.Autodiff;
using AdModel.Inference;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>Fits one recording of a model to one data set after another. It serves one thread.</summary>
internal sealed class Refitter
{
    private readonly DataValues _data;
    private readonly PhaseObjective _phase;
    private readonly SearchSettings _settings;

    /// <param name="start">The whole point at which every fit begins.</param>
    /// <param name="wantsErrors">True for standard errors, and false for projections.</param>
    /// <param name="optimum">The fit that ended there, if there was one.</param>
    public Refitter(Session session, double[] start, Optimum? optimum, Observations observations, bool wantsErrors)
    {
        _data = new DataValues(observations.Data);
        var options = new TraceOptions { Data = _data, Observer = DataSubstitution.ByNodes(observations) };
        (_phase, Quantities) =
            (new PhaseObjective(session.Run, start, options),
                new Quantities(session.Run, start, options, projects: !wantsErrors));
        _settings =
            new SearchSettings
            {
                MaximumEvaluations = 10_000,
                Guide = optimum is null ? null
                : new SearchGuide(optimum, optimum.SmoothHessian(_phase.Objective)),
                NeedsHessian = wantsErrors,
                Cancellation = session.Cancellation
            };
    }

    /// <summary>They are those of the last data set.</summary>
    public Quantities Quantities { get; }

    public Optimum Fit(double[] data)
    {
        _data.Values = data;
        _phase.Objective.Restart();
        return Minimizer.Minimize(_phase.Objective, _phase.Start, _phase.Bounds, _settings);
    }

    public double[] WholePoint(Optimum optimum) => _phase.Objective.Complete(optimum.Point).Point;

    /// <summary>Those of the quantities, at the optimum just found.</summary>
    public double[] StandardErrors(Optimum optimum, double[] whole)
    {
        Uncertainty uncertainty = Uncertainty.Of(_phase.Objective, optimum, Quantities.RecordingAt(whole), threads: 1);
        return [.. Quantities.Cells.Select((_, quantity) => uncertainty.StandardError(whole.Length + quantity))];
    }
}
