using AdModel.Diagnostics;

namespace AdModel.Results.Admb;

/// <summary>The files that ADMB writes after a fit, which R packages and agencies' scripts read.</summary>
internal static class AdmbFiles
{
    private const string HessianName = "admodel.hes";
    private const string CovarianceName = "admodel.cov";

    /// <summary>The files that this fit has the contents for.</summary>
    public static List<OutputFile> Of(FitResult fit)
    {
        if (fit.EstimationSkipped)
        {
            return [];
        }

        int count = fit.Parameters.Count(parameter => !parameter.IsRandom);
        var last = new PhaseSnapshot(0, count, fit.Objective, fit.MaxGradient, fit.Blocks);
        List<OutputFile> files =
        [
            .. fit.EarlierPhases.SelectMany(phase => ParameterFiles.Of(fit.ModelName, phase, $"{phase.Phase:00}")),
            .. ParameterFiles.Of(fit.ModelName, last, "ar"),
        ];
        var scale = new InternalScale(fit);
        if (fit.Hessian is not null)
        {
            files.Add(new OutputFile(HessianName, scale.WriteHessian));
            files.Add(OutputFile.Text(fit.ModelName + ".eva", scale.WriteEigenvalues));
        }

        if (fit.Covariance is not null)
        {
            files.Add(new OutputFile(CovarianceName, scale.WriteCovariance));
            files.Add(OutputFile.Text(fit.ModelName + ".std", text => ErrorTables.WriteErrors(text, fit)));
            files.Add(OutputFile.Text(fit.ModelName + ".cor", text => ErrorTables.WriteCorrelations(text, fit)));
        }

        return files;
    }

    /// <summary>The bytes of one of those files, such as "m.std"; null if the fit has no such file.</summary>
    public static byte[]? TryRender(FitResult fit, string name) => Of(fit).Find(file => file.Name == name)?.ToBytes();

    /// <summary>
    /// Saves only ADMB's files and the model's, replacing and appending as ADMB does. Unlike ADMB, it removes the
    /// standard errors of an earlier fit when this one has none. Returns the warnings that saving gave rise to.
    /// </summary>
    public static IReadOnlyList<Diagnostic> Save(FitResult fit, string folder, CancellationToken cancellation)
    {
        List<Diagnostic> warnings = [];
        List<OutputFile> files = ModelOutputs.Merge(Of(fit), fit.Files, [], warnings.Add);
        FolderUpdate.Run(folder, fit.Provenance, update =>
        {
            // Restarting from the last .par or .bar is routine. Any other input that is rewritten gets kept.
            foreach (OutputFile file in files)
            {
                bool restart = file.Name == fit.ModelName + ".par" || file.Name == fit.ModelName + ".bar";
                update.Clear(file.Name, keep: !restart && !file.Append && update.IsInput(file.Name));
            }

            string[] stale = fit.EstimationSkipped
                ? []
                : [HessianName, CovarianceName, fit.ModelName + ".eva", fit.ModelName + ".std", fit.ModelName + ".cor"];
            foreach (string name in stale)
            {
                update.Clear(name, keep: update.IsInput(name));
            }

            if (update.SetAsideNotice() is { } notice)
            {
                warnings.Add(notice);
            }

            update.Stage(files, cancellation);
        });
        return warnings;
    }
}
