using AdModel.Diagnostics;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// <c>admodel project</c>: PROJECTION_SECTION at the estimates, with new random numbers in each replicate.
/// </summary>
internal sealed class ProjectionWork : ReplicateWork
{
    private readonly BaseFit _fit;
    private readonly Quantities _quantities;

    public ProjectionWork(Session session, int count)
        : base(session, count)
    {
        _fit = session.Machine.Parameters.Projected.Count > 0
            ? BaseFit.Of(session)
            : throw new ModelException(ReplicateMessages.NeedsProjection());
        _quantities = new Quantities(_fit.Run, _fit.Whole, TraceOptions.Plain);
    }

    public override string Identity => "";

    public override CommandResult Summarise(IReadOnlyList<Replicate> all)
    {
        CommandResult result = _fit.NewResult("project");
        SummariseQuantities(all, [.. _quantities.Cells.Skip(_fit.Estimates.Count)], [], result);
        var summary = (ResultTable)result.Members["summary"]!;
        result.Files.Add(summary.AsCsv("projections.csv"));
        result.Shown.Add(summary.Select("name", "index", "mean", "sd", "q2.5", "q50", "q97.5"));
        return result;
    }

    protected override Func<int, Replicate> NewWorker() =>
        number => new Replicate(
            number, [[_fit.Result.Objective], _quantities.At(_fit.Whole, number)[_fit.Estimates.Count..]]);
}
