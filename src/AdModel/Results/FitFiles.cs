using System.Text.Json;
using AdModel.Diagnostics;
using AdModel.Results.Admb;
using AdModel.Results.Report;

namespace AdModel.Results;

/// <summary>The files of <c>admodel fit</c>.</summary>
internal static class FitFiles
{
    private const string Estimates = "estimates.csv";
    private const string Covariance = "covariance.csv";
    private const string Residuals = "residuals.csv";

    /// <summary>Saves a fit, and returns the warnings that saving gave rise to.</summary>
    public static IReadOnlyList<Diagnostic> Save(FitResult fit, string folder, CancellationToken cancellation = default)
    {
        List<Diagnostic> warnings = [];
        List<OutputFile> files = [OutputFile.Text(Estimates, csv => WriteEstimates(csv, fit))];
        if (fit.Covariance is { } covariance)
        {
            files.Add(OutputFile.Text(Covariance, csv => WriteCovariance(csv, covariance.Value)));
        }

        files.AddRange(fit.Residuals is { } residuals ? [new OutputFile(Residuals, residuals.WriteTo)] : []);

        // The folder describes this fit alone, so a file that the model appends to starts afresh.
        string[] reserved =
            [.. files.Select(file => file.Name), Covariance, ReportPage.FileName, .. ResultFolder.ReservedNames];
        files.AddRange(ModelOutputs.Merge(AdmbFiles.Of(fit), fit.Files, reserved, warnings.Add)
            .Select(file => file with { Append = false }));

        var results = new ResultFolder(folder, "fit", fit.Provenance, warnings.Add);
        results.Save(files, json => WriteJson(json, fit, warnings), cancellation);
        return warnings;
    }

    private static void WriteJson(Utf8JsonWriter json, FitResult fit, List<Diagnostic> savingWarnings)
    {
        json.WriteString("model", fit.ModelName);
        json.WriteBoolean("converged", fit.Converged);
        json.WriteFinite("objective", fit.Objective);
        json.WriteFinite("max_gradient", fit.MaxGradient);
        json.WriteBoolean("hessian_positive_definite", fit.HessianPositiveDefinite);
        json.WriteNumber("evaluations", fit.Evaluations);
        json.WriteWarnings(fit.Diagnostics.Concat(savingWarnings));
        json.WriteObjects("components", fit.Components, component =>
        {
            json.WriteString("name", component.Name);
            json.WriteFinite("value", component.Value);
        });
        json.WriteStartObject("seconds");
        foreach ((string stage, double seconds) in fit.Seconds)
        {
            json.WriteFinite(stage, seconds);
        }

        json.WriteEndObject();
        json.WriteObjects("parameters", fit.Parameters, parameter =>
        {
            WriteEstimate(json, parameter);
            json.WriteBoolean("at_bound", parameter.AtBound);
            json.WriteBoolean("random", parameter.IsRandom);
        });
        json.WriteObjects("derived", fit.Derived, quantity => WriteEstimate(json, quantity));
        json.WritePropertyName("plots");
        ResultTable.WriteJson(json, fit.Plots);
    }

    private static void WriteEstimate(Utf8JsonWriter json, Estimate estimate)
    {
        json.WriteString("name", estimate.Name);
        json.WritePropertyName("index");
        json.WriteRawValue($"[{estimate.Subscripts}]", skipInputValidation: true);
        json.WriteFinite("estimate", estimate.Value);
        json.WriteFinite("std_error", estimate.StandardError);
    }

    private static void WriteEstimates(TextOutput csv, FitResult fit)
    {
        csv.Write("name,index,kind,estimate,std_error,lower_bound,upper_bound,at_bound\n"u8);
        foreach ((int row, Estimate estimate) in fit.Parameters.Concat(fit.Derived).Index())
        {
            string kind = row >= fit.Parameters.Count ? "derived" : estimate.IsRandom ? "random" : "parameter";
            csv.TextCell(estimate.Name).Comma()
                .Write(estimate.Index.Count > 1 ? $"\"{estimate.Subscripts}\"" : estimate.Subscripts).Comma()
                .Write(kind).Comma().NumberCell(estimate.Value).Comma().NumberCell(estimate.StandardError).Comma()
                .NumberCell(estimate.Lower).Comma().NumberCell(estimate.Upper).Comma()
                .FlagCell(estimate.AtBound).EndLine();
        }
    }

    private static void WriteCovariance(TextOutput csv, CovarianceTable covariance)
    {
        bool[] known = [.. covariance.Entries.Select(entry => entry.StandardError is not null)];
        csv.Write("name"u8);
        foreach (Estimate entry in covariance.Entries)
        {
            csv.Comma().TextCell(entry.Label);
        }

        for (int row = 0; row < known.Length; row++)
        {
            csv.EndLine().TextCell(covariance.Entries[row].Label);
            ReadOnlySpan<double> values = covariance.Row(row);
            for (int column = 0; column < known.Length; column++)
            {
                csv.Comma().NumberCell(known[row] && known[column] ? values[column] : null);
            }
        }

        csv.EndLine();
    }
}
