namespace AdModel.Cli.Display;

/// <summary>A fit as the terminal shows it: the verdict, then the estimates with long arrays folded.</summary>
internal static class FitSummary
{
    private const int LongestUnfolded = 8;
    private const int ShownAtEachEnd = 2;

    public static string Verdict(FitResult fit) => fit switch
    {
        { EstimationSkipped: true } => "Nothing was estimated, as asked.",
        { Converged: false } => "NOT CONVERGED. Do not rely on these estimates.",
        { HessianPositiveDefinite: true } => "Converged, with a positive definite Hessian.",
        { HessianSkipped: true } => "Converged. Standard errors were left out, as asked.",
        _ => "HESSIAN NOT POSITIVE DEFINITE. The data do not determine every parameter.",
    };

    public static string Render(FitResult fit, string folder)
    {
        if (fit.EstimationSkipped)
        {
            return Verdict(fit) + "\n";
        }

        string[] parts =
        [
            $"{Verdict(fit)}\n{Figures(fit)}\n",
            Estimates("Parameter", fit.Parameters),
            Estimates("Derived", fit.Derived),
            Components(fit),
            $"Results are in {folder}.\n",
        ];
        return string.Join('\n', parts.Where(part => part.Length > 0));
    }

    private static string Figures(FitResult fit)
    {
        int random = fit.Parameters.Count(parameter => parameter.IsRandom);
        int onBounds = fit.Parameters.Count(parameter => parameter.AtBound);
        return $"Objective {Numbers.Objective(fit.Objective)}, largest gradient {Numbers.Rough(fit.MaxGradient)}, "
            + Numbers.Count(fit.Parameters.Count - random, "parameter")
            + (onBounds > 0 ? $" ({onBounds} on a bound)" : "")
            + (random > 0 ? ", " + Numbers.Count(random, "random effect") : "")
            + (fit.Diagnostics.Count > 0 ? ", " + Numbers.Count(fit.Diagnostics.Count, "warning") : "") + ".";
    }

    private static string Estimates(string title, IReadOnlyList<Estimate> estimates)
    {
        var table = new TextTable("<>><", title, "Estimate", "Std. error");
        foreach (Estimate[] array in estimates.GroupBy(estimate => estimate.Name).Select(group => group.ToArray()))
        {
            if (array.Length <= LongestUnfolded)
            {
                AddRows(table, array);
                continue;
            }

            Estimate[] hidden = array[ShownAtEachEnd..^ShownAtEachEnd];
            int onBounds = hidden.Count(estimate => estimate.AtBound);
            AddRows(table, array[..ShownAtEachEnd]);
            table.Add($"  ... {hidden.Length} more", "", "", onBounds > 0 ? $"{onBounds} on a bound" : "");
            AddRows(table, array[^ShownAtEachEnd..]);
        }

        return estimates.Count == 0 ? "" : table.ToString();
    }

    private static void AddRows(TextTable table, Estimate[] estimates)
    {
        foreach (Estimate estimate in estimates)
        {
            string side = estimate.Value - estimate.Lower <= estimate.Upper - estimate.Value ? "lower" : "upper";
            table.Add(
                estimate.Label,
                Numbers.Estimate(estimate.Value),
                estimate.StandardError is double error ? Numbers.Error(error) : "-",
                estimate.AtBound ? $"on its {side} bound" : "");
        }
    }

    private static string Components(FitResult fit)
    {
        var table = new TextTable("<>", "Component", "Value");
        foreach ((string name, double value) in fit.Components)
        {
            table.Add(name, Numbers.Estimate(value));
        }

        return fit.Components.Count > 1 ? table.ToString() : "";
    }
}
