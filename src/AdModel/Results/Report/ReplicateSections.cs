using System.Text.Json;

namespace AdModel.Results.Report;

/// <summary>The report's sections on the commands of many fits.</summary>
internal sealed class ReplicateSections(Html html, SavedResults saved)
{
    private const int MostCharts = 8;

    public void Write()
    {
        (string Command, string Title, Action<JsonElement> Write)[] sections =
        [
            ("retro", "Retrospective", WriteRetro), ("jitter", "Jitter", WriteJitter),
                ("bootstrap", "Bootstrap", WriteBootstrap),
            ("scenarios", "Scenarios", WriteScenarios), ("simulate", "Self-test", WriteSelfTest),
            ("project", "Projections", run => WriteSummary(run.List("summary"))),
        ];
        foreach ((string command, string title, Action<JsonElement> write) in sections.Where(
            section => saved.Runs.ContainsKey(section.Command)))
        {
            html.Section(title);
            html.Note(saved.Runs[command].Text("verdict"));
            write(saved.Runs[command]);
            html.Table(["Number", "Why it failed"], saved.Runs[command].List("failures")
                .Select(row => row.Cells(row.EnumerateObject().Select(member => member.Name))), "The failures");
        }
    }

    private void WriteRetro(JsonElement run)
    {
        JsonElement[] series = [.. run.List("rho").Where(row => row.Numbers("index").Length == 0)];
        html.Table(["Series", "Mohn's rho"], run.List("rho").OrderBy(row => row.Numbers("index").Length).Take(20)
            .Select(object?[] (row) => [row.Label(), Math.Round(row.Number("rho"), 3)]));
        Dictionary<double,
            double> ends = run.List("fits").ToDictionary(fit => fit.Number("peel"), fit => fit.Number("last_year"));
        html.Figures(Overlays(
            saved.Lines("retro", "retro.csv").Skip(1).Where(cells => series.Any(row => row.Text("name") == cells[1]))
                .Select(cells => (Run: "to " + Html.Show(ends[cells[0].Number()]), Name: cells[1],
                    Index: cells[2].Numbers(), Value: cells[3].Number())),
            marksEnds: true));
    }

    /// <summary>For each vector, a line from each run. The first run is black.</summary>
    private IEnumerable<Chart> Overlays(
        IEnumerable<(string Run, string Name, double[] Index, double Value)> values, bool marksEnds) =>
        values.Where(value => value.Index.Length == 1).GroupBy(value => value.Name).Take(MostCharts).Select(vector =>
        {
            Chart chart = saved.Chart(vector.Key, vector.Key,
                SeriesCharts.IndexName(vector.Select(value => value.Index[0])), vector.Key, withReferences: marksEnds);
            chart.Y.FromZero = true;
            foreach ((int order, var run) in vector.GroupBy(value => value.Run).Take(12).Index())
            {
                chart.Line(
                    run.Select(value => (value.Index[0], value.Value)), order - 1, run.Key, order == 0 ? 2.2 : 1.3)
                    .Points(run.TakeLast(marksEnds ? 1 : 0).Select(value => (value.Index[0], value.Value)), order - 1);
            }

            return chart;
        });

    private void WriteJitter(JsonElement run)
    {
        html.Table(["Objective", "Reached by", "Above the best", "Is the fit", "Differs most from the best", "By (%)"],
            run.List("optima")
                .Select(row => row.Cells("objective", "count", "above_best", "is_fit", "differs_most", "percent")));
        html.Figures([new Chart("The objective that each start led to", "Replicate", "Above the fit's objective")
            .Reference(0).Points(
            saved.Lines("jitter", "replicates.csv", 3).Skip(1)
                .Select(cells => (cells[0].Number(), Math.Round(cells[2].Number() - run.Number("objective"), 3))), 0)]);
    }

    private void WriteBootstrap(JsonElement run)
    {
        JsonElement[] derived = SamplingSections.Derived(saved, run.List("summary"));
        html.Note($"Method: {run.Text("method")}.");
        WriteSummary(derived);
        Table(run.List("summary"), "Every quantity");
        string[][] lines = [.. saved.Lines("bootstrap", "replicates.csv")];
        html.Figures(
            from row in derived.Where(row => row.Numbers("index").Length == 0 && row.Number("sd") > 0).Take(MostCharts)
            let column = lines.Length > 0 ? Array.IndexOf(lines[0], row.Label()) : -1
            where column > 0
            select SeriesCharts.Histogram(
                row.Label(), lines.Skip(1).Select(cells => cells[column].Number()), row.Number("estimate")));
    }

    private void WriteSummary(JsonElement[] rows)
    {
        html.Note("Medians and 95% percentile intervals. The mean of a quantity that is 0 or 1 is a probability.");
        Table(rows.GroupBy(row => row.Text("name")).Where(array => array.Count() <= 2).SelectMany(array => array),
            null);
        html.Figures(SeriesCharts.Of(saved, rows.Select(Entry.OfQuantiles), SamplingSections.WithFit(saved)));
    }

    private void Table(IEnumerable<JsonElement> rows, string? foldedAs) => html.Table(
        ["Name", "Estimate", "Mean", "Bias", "CV", "2.5%", "Median", "97.5%"],
        rows.Select(
            object?[] (row) => [row.Label(), .. row.Cells("estimate", "mean", "bias", "cv", "q2.5", "q50", "q97.5")]),
        foldedAs);

    private void WriteScenarios(JsonElement run)
    {
        JsonElement[] rows = run.List("scenarios");
        string[] columns = [.. rows.Take(1).SelectMany(row => row.EnumerateObject()).Select(member => member.Name)
            .Where(name => rows.Any(row => row.Member(name).ValueKind != JsonValueKind.Null))];
        int own = Array.FindLastIndex(
            columns, name => name is "converged" or "parameters" or "aic" or "bic" or "p_value") + 1;
        foreach (string[] some in columns[own..].Chunk(7).Prepend(columns[1..own]))
        {
            html.Table(["scenario", .. some], rows.Select(row => row.Cells(["scenario", .. some])));
        }

        html.Figures(Overlays(
            saved.Lines("scenarios", "scenario-estimates.csv").Where(cells => cells is [_, "derived", _, _, _, _])
                .Select(cells => (cells[0], cells[2], cells[3].Numbers(), cells[4].Number())),
            marksEnds: false));
    }

    private void WriteSelfTest(JsonElement run)
    {
        JsonElement[] rows = run.List("summary");
        html.Figures([
            new Chart("Coverage of 95% intervals", "Quantity, in the order declared", "Coverage").Reference(0.95)
                .Points(rows.Select((row, at) => (at + 1.0, row.Number("coverage"))), 0),
            new Chart("Bias", "Quantity, in the order declared", "Bias over root mean square error").Reference(0)
                .Points(rows.Select((row, at) => (at + 1.0, row.Number("bias") / row.Number("rmse"))), 0)]);
        html.Table(
            ["Name", "Truth", "Bias", "Error of the bias", "RMSE", "Mean std. error", "Coverage"],
            rows.Select(object?[] (row) =>
                [row.Label(), .. row.Cells("truth", "bias", "bias_error", "rmse", "mean_std_error", "coverage")]),
            rows.Length > 20 ? "Every quantity" : null);
    }
}
