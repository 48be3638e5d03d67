using System.Text.Json;

namespace AdModel.Results.Report;

/// <summary>The report's sections on posterior draws and profiles.</summary>
internal sealed class SamplingSections(Html html, SavedResults saved)
{
    private const int MostTraces = 8;
    private const int LongestTrace = 400;

    /// <summary>The fit's estimate of each quantity, by its label.</summary>
    public static Dictionary<string, double> Estimates(SavedResults saved, string list) =>
        saved.Runs.GetValueOrDefault("fit").List(list).DistinctBy(row => row.Label())
            .ToDictionary(row => row.Label(), row => row.Number("estimate"));

    /// <summary>
    /// The rows of a summary that are not parameters; all of them if the folder cannot tell, or if there are no others.
    /// </summary>
    public static JsonElement[] Derived(SavedResults saved, JsonElement[] summary) =>
        Estimates(saved, "parameters") is var parameters
            && Array.FindAll(summary, row => !parameters.ContainsKey(row.Label())) is [_, ..] rest ? rest : summary;

    /// <summary>Adds the fit's own line to the chart of a series.</summary>
    public static Action<string, Chart> WithFit(SavedResults saved) => (name, chart) =>
    {
        if (Array.FindAll(
            saved.Runs.GetValueOrDefault("fit").List("derived"), row => row.Text("name") == name) is [_, ..] fitted)
        {
            chart.Line(fitted.Select(row => (row.Numbers("index")[0], row.Number("estimate"))), -1, "fit", width: 1);
        }
    };

    public void Write()
    {
        if (saved.Runs.TryGetValue("mcmc", out JsonElement mcmc))
        {
            WritePosterior(mcmc.List("summary"));
        }

        if (saved.Runs.TryGetValue("profile", out JsonElement profile))
        {
            html.Section("Profiles");
            html.Table(["Name", "Estimate", "Std. error", "Level", "Lower", "Upper"], profile.List("profiles")
                .Select(object?[] (row) =>
                    [row.Label(), .. row.Cells("estimate", "std_error", "level", "lower", "upper")]));
            html.Figures(profile.List("profiles").Take(24).Select(Profile));
        }
    }

    private static Chart Profile(JsonElement profile)
    {
        JsonElement[] points = profile.List("points");
        var chart = new Chart(profile.Label(), profile.Label(), "Rise in the objective");
        JsonElement centre = points.MinBy(point => Math.Abs(point.Number("rise")));
        foreach ((int series, JsonElement part) in centre.List("components")
            .Where(_ => centre.List("components").Length > 1).Index())
        {
            chart.Line(
                points.Select(point => (point.Number("value"), point.List("components").FirstOrDefault(
                    other => other.Text("name") == part.Text("name")).Number("value") - part.Number("value"))),
                series, part.Text("name"), width: 1.2);
        }

        double level =
            Math.Pow(MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + profile.Number("level")) / 2), 2) / 2;
        return chart.Reference(level, name: Html.Show(100 * profile.Number("level")) + "%")
            .Line(points.Select(point => (point.Number("value"), point.Number("rise"))), -1, "total", width: 2.2);
    }

    private void WritePosterior(JsonElement[] summary)
    {
        html.Section("Posterior");
        html.Note("Medians and 95% credible intervals.");
        JsonElement[] derived = Derived(saved, summary);
        Table(derived.Where(row => row.Numbers("index").Length == 0), null);
        html.Figures(SeriesCharts.Of(saved, derived.Select(Entry.OfQuantiles), WithFit(saved)));
        Table(summary, "Every quantity");
        html.Heading("Traces and posteriors");
        html.Note("The quantities with the highest R-hat come first.");
        string[] labels =
        [
            .. summary.OrderByDescending(row => row.Number("rhat")).Take(2)
                .Concat(derived.Concat(summary).Where(row => row.Numbers("index").Length == 0))
                .Where(row => row.Number("sd") > 0).Select(row => row.Label()).Distinct().Take(MostTraces),
        ];
        string[] header = saved.Lines("mcmc", "draws.csv").FirstOrDefault() ?? [];
        int[] columns = [0, .. labels.Select(label => Array.IndexOf(header, label)).Where(column => column > 0)];
        double[][] draws =
            [.. saved.Lines("mcmc", "draws.csv", columns.Max() + 1).Skip(1).Where(cells => cells.Length > columns.Max())
            .Select(cells => Array.ConvertAll(columns, column => cells[column].Number()))];
        Dictionary<string,
            double> estimates = Estimates(saved, "parameters").Concat(Estimates(saved, "derived")).ToDictionary();
        html.Figures(Enumerable.Range(1, columns.Length - 1).SelectMany(at => new[]
        {
            Trace(header[columns[at]], draws, at),
            SeriesCharts.Histogram(header[columns[at]], draws.Select(draw => draw[at]),
                estimates.GetValueOrDefault(header[columns[at]], double.NaN)),
        }));
    }

    private static Chart Trace(string label, double[][] draws, int column)
    {
        var chart = new Chart(label + ": chains", "Draw", label);
        foreach ((int series, double[][] chain) in draws.GroupBy(draw => draw[0]).Select(chain => chain.ToArray())
            .Take(8).Index())
        {
            chart.Line(chain.Select((draw, at) => (at + 1.0, draw[column]))
                .Where((_, at) => at % (1 + (chain.Length / LongestTrace)) == 0), series, width: 0.5);
        }

        return chart;
    }

    private void Table(IEnumerable<JsonElement> rows, string? foldedAs) => html.Table(
        ["Name", "Mean", "SD", "2.5%", "Median", "97.5%", "Bulk ESS", "Tail ESS", "R-hat"],
        rows.Select(object?[] (row) =>
        [
            row.Label(), .. row.Cells("mean", "sd", "q2.5", "q50", "q97.5"), Math.Round(row.Number("ess_bulk")),
            Math.Round(row.Number("ess_tail")), .. row.Cells("rhat"),
        ]),
        foldedAs);
}
