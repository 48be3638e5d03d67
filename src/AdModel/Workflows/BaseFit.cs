using AdModel.Inference;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// The fit that profiles and replicates start from. Its model is left at the estimates, in its last phase.
/// </summary>
/// <param name="Whole">The fixed effects and then the random ones.</param>
internal sealed record BaseFit(Session Session, FitResult Result, Optimum Optimum, double[] Whole)
{
    public ModelRun Run => Session.Run;

    public IReadOnlyList<Estimate> Estimates { get; } = [.. Result.Parameters, .. Result.Derived];

    public static BaseFit Of(Session session) => new FitWorkflow(session).Estimate();

    /// <summary>A command's result, with what is already known against it.</summary>
    public CommandResult NewResult(string command)
    {
        CommandResult result = Session.NewResult(command);
        (result.Trusted, result.Members["objective"]) = (Result.Converged, Result.Objective);
        return result;
    }
}
