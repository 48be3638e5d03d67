using AdModel.Results;

namespace AdModel.Cli.Display;

/// <summary>What <c>admodel check</c> shows: each data object and parameter, and the objective at the start.</summary>
internal static class CheckSummary
{
    private const int ValuesShown = 5;

    public static string Render(CheckResult check)
    {
        int estimated = check.Parameters.Where(parameter => parameter.Phase >= 0).Sum(parameter => parameter.Count);
        string[] parts =
        [
            check.Data.Count > 0 ? Data(check.Data) : "",
            check.Parameters.Count > 0 ? Parameters(check.Parameters) : "",
            double.IsNaN(check.Objective)
                ? "The objective has no value at the start.\n"
                : $"{Numbers.Count(estimated, "parameter")} to estimate. "
                    + $"The objective at the start is {Numbers.Objective(check.Objective)}.\n",
        ];
        return string.Join('\n', parts.Where(part => part.Length > 0));
    }

    private static string Data(IReadOnlyList<DataSummary> objects)
    {
        var table = new TextTable("<<<<<", "Data", "Kind", "Shape", "From", "Values");
        foreach (DataSummary data in objects)
        {
            string missing = data.Missing > 0 ? $" ({data.Missing} missing)" : "";
            table.Add(data.Name, data.Kind, data.Shape, data.Origin, Values(data.FirstValues, data.Count) + missing);
        }

        return table.ToString();
    }

    private static string Parameters(IReadOnlyList<ParameterSummary> parameters)
    {
        var table = new TextTable("<<>><<", "Parameter", "Shape", "Count", "Phase", "Bounds", "Start");
        foreach (ParameterSummary parameter in parameters)
        {
            bool bounded = double.IsFinite(parameter.Lower) || double.IsFinite(parameter.Upper);
            table.Add(
                parameter.Name,
                parameter.Shape,
                $"{parameter.Count}",
                parameter.Phase < 0 ? "fixed" : $"{parameter.Phase}",
                bounded ? $"{Numbers.Estimate(parameter.Lower)} to {Numbers.Estimate(parameter.Upper)}" : "",
                Values([.. parameter.Start.Take(ValuesShown).Select(Numbers.Estimate)], parameter.Count));
        }

        return table.ToString();
    }

    private static string Values(IReadOnlyList<string> first, int count) =>
        string.Join(' ', first.Take(ValuesShown)) + (count > Math.Min(first.Count, ValuesShown) ? " ..." : "");
}
