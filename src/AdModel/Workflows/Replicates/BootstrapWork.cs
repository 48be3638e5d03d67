using AdModel.Inference;
using AdModel.Results;
using AdModel.Tracing;

namespace AdModel.Workflows;

/// <summary>
/// <c>admodel bootstrap</c>: refits, from the estimates, to data made from the fit (Efron and Tibshirani 1993).
/// </summary>
internal sealed class BootstrapWork : ReplicateWork
{
    private readonly BaseFit _fit;
    private readonly DataGenerator _generator;
    private readonly DataGenerator.Method _method;
    private readonly bool _redrawsEffects;

    public BootstrapWork(Session session, int count, bool resamplesResiduals)
        : base(session, count)
    {
        (_fit, Identity) = (BaseFit.Of(session), resamplesResiduals ? "residuals" : "parametric");
        _generator = new DataGenerator(session, _fit.Whole, "bootstrap");
        _method = resamplesResiduals ? _generator.Residuals(session.Warn) : DataGenerator.Parametric;

        // Data drawn about the predicted random effects, which are shrunken, would understate their variance.
        _redrawsEffects = _fit.Whole.Length > _fit.Optimum.Point.Length;
        if (_redrawsEffects)
        {
            _generator.PrepareToRedraw(session);
        }
    }

    public override string Identity { get; }

    public override CommandResult Summarise(IReadOnlyList<Replicate> all)
    {
        CommandResult result = _fit.NewResult("bootstrap");
        result.Members["method"] = Identity;
        SummariseQuantities(
            all, new Quantities(_fit.Run, _fit.Whole, TraceOptions.Plain).Cells,
                [.. _fit.Estimates.Select(estimate => estimate.Value)], result);
        var summary = (ResultTable)result.Members["summary"]!;
        result.Files.Add(summary.AsCsv("bootstrap.csv"));
        result.Shown.Add(summary.Select("name", "index", "estimate", "mean", "sd", "q2.5", "q97.5"));
        return result;
    }

    protected override Func<int, Replicate> NewWorker()
    {
        var refitter = new Refitter(Session, _fit.Whole, _fit.Optimum, _generator.Observations, wantsErrors: false);
        return number =>
        {
            Optimum optimum = refitter.Fit(_generator.Generate(number, _method, _redrawsEffects).Data);
            return FailureOf(optimum) is { } failure
                ? new Replicate(number, [], failure)
                : new Replicate(
                    number, [[optimum.Value], refitter.Quantities.At(refitter.WholePoint(optimum), number)]);
        };
    }
}
