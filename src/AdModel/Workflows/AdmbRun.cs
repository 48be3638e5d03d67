namespace AdModel.Workflows;

/// <summary>All that one run of a launcher does: the fit, what its flags ask for after it, and FINAL_SECTION.</summary>
internal sealed record AdmbRun(bool Profiles, AdmbChain? Chain, bool EvaluatesDraws)
{
    /// <param name="beforeSampling">Called once an interrupt can no longer lose anything.</param>
    public FitResult Run(Session session, Action beforeSampling)
    {
        var workflow = new FitWorkflow(session);
        bool fits = !session.Options.SkipEstimation && !EvaluatesDraws;
        BaseFit? fit = fits ? workflow.Estimate() : null;
        PosteriorSetup? found =
            !fits && !EvaluatesDraws && Chain is not null ? PosteriorSetup.AfterPhases(session) : null;
        FitResult result = fit?.Result ?? workflow.SkipEstimation();
        if (EvaluatesDraws)
        {
            AdmbSampling.Evaluate(session);
        }
        else if (Profiles && fit is not null)
        {
            ProfileWorkflow.WriteAdmbFiles(fit);
        }

        if (Chain is not null && (fit is null ? found : new PosteriorSetup(session, fit.Whole)) is { } setup)
        {
            beforeSampling();
            AdmbSampling.Sample(session, setup, Chain);
        }

        return workflow.Finish(result);
    }
}
