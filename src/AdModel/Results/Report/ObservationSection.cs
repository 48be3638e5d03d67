using AdModel.Diagnostics;
using MathNet.Numerics.Distributions;

namespace AdModel.Results.Report;

/// <summary>Observed against fitted values, and residuals, for each label of a model's <c>~</c> statements.</summary>
internal sealed class ObservationSection(Html html, SavedResults saved)
{
    private const int MostPanels = 6;
    private const int MostSamples = 60;

    /// <summary>The residual whose bubble fills its cell.</summary>
    private const double FullBubble = 2;

    public void Write()
    {
        Row[] rows = [.. saved.Lines("fit", "residuals.csv").Skip(1).Where(cells => cells.Length == 8).Select(cells =>
            new Row(cells[0], cells[1], cells[2], cells[3], cells[4].Numbers(), cells[5].Number(), cells[6].Number(),
                cells[7].Number()))];
        if (rows.Length == 0)
        {
            return;
        }

        html.Section("Fits to the data");
        html.Note(
            "Residuals are quantile residuals, which are standard normal if the model is right. In a bubble plot, "
            + "blue is above the fit, orange is below it, and area shows size.");
        html.Table(["Label", "Kind", "Distribution", "Values", "Mean residual", "SD of residuals"],
            rows.GroupBy(row => row.Label).Select(Describe));
        foreach (Row[] same in rows.GroupBy(row => (row.Label, row.Keys, row.IsComposition))
            .Select(same => same.ToArray()).Where(same => same.Length > 1))
        {
            html.Heading(same[0].Label);
            if (same[0].IsComposition)
            {
                WriteCompositions(same);
            }
            else
            {
                html.Figures(Charts(same));
            }
        }
    }

    private static object?[] Describe(IGrouping<string, Row> label)
    {
        double[] residuals = [.. label.Select(row => row.Residual).Where(double.IsFinite)];
        double mean = residuals.Sum() / residuals.Length;
        double deviation = Math.Sqrt(residuals.Sum(residual => Math.Pow(residual - mean, 2)) / (residuals.Length - 1));
        return [label.Key, label.First().Kind, label.First().Distribution, label.Count(), Math.Round(mean, 2) + 0.0,
            Math.Round(deviation, 2)];
    }

    /// <summary>The rows that share all but their last indices, each with words for what they share.</summary>
    private static (string Title, Row[] Rows)[] Panels(Row[] rows, int free)
    {
        string[] names = rows[0].Keys.Split(',');
        int[] keys = [.. Enumerable.Range(0, Math.Max(0, rows[0].Index.Length - free))
            .Where(key => rows.Any(row => row.Index[key] != rows[0].Index[key]))];
        return
        [
            .. rows.GroupBy(row => string.Concat(keys.Select(key => $", {names[key]} {Phrases.Show(row.Index[key])}")))
                .Select(panel => (rows[0].Label + panel.Key, panel.ToArray())),
        ];
    }

    private static string KeyName(Row[] rows, Index key) => rows[0].Keys.Split(',')[key] is var name && name != "index"
        ? char.ToUpperInvariant(name[0]) + name[1..]
        : SeriesCharts.IndexName(rows.Select(row => row.Index[key]));

    private static Chart Quantiles(Row[] rows)
    {
        double[] sorted = [.. rows.Select(row => row.Residual).Where(double.IsFinite).Order()];
        (double X, double Y)[] points =
            [.. sorted.Select((residual, rank) => (Normal.InvCDF(0, 1, (rank + 0.5) / sorted.Length), residual))];
        return new Chart($"{rows[0].Label}: residuals against the normal", "Normal quantile", "Residual")
            .Line(points.Take(1).Concat(points.TakeLast(1)).Select(end => (end.X, end.X))).Points(points);
    }

    private IEnumerable<Chart> Charts(Row[] rows)
    {
        // Values that are only numbered from 1, as the rows of a table are, make no series.
        bool isSeries = rows[0].Index.Length > 0 && Panels(rows, 1).Length <= MostPanels && rows.Length <= 2000
            && (rows.Min(row => row.Index[^1]) > 1 || rows[0].Kind != "data" || saved.Plots[rows[0].Label].Any());
        IEnumerable<Chart> bubbles = rows[0].Index.Length > 1 && Panels(rows, 2) is { Length: <= MostPanels } panels
            ? panels.Select(Bubbles) : [];
        return isSeries ? Panels(rows, 1).SelectMany(Series) : [.. Scatters(rows), .. bubbles, Quantiles(rows)];
    }

    private IEnumerable<Chart> Series((string Title, Row[] Rows) panel)
    {
        Chart chart = saved.Chart(panel.Rows[0].Label, panel.Title, KeyName(panel.Rows, ^1), panel.Rows[0].Label);
        chart.Y.FromZero = true;
        yield return chart.Line(panel.Rows.Select(row => (row.Index[^1], row.Fitted)), 0, "fitted")
            .Points(panel.Rows.Select(row => (row.Index[^1], row.Observed)), -1,
                panel.Rows[0].Kind == "data" ? "observed" : "estimated");
        yield return new Chart(panel.Title + ": residuals", chart.X.Label, "Residual").Reference(0)
            .Stems(panel.Rows.Select(row => (row.Index[^1], row.Residual)))
                .Points(panel.Rows.Select(row => (row.Index[^1], row.Residual)), 0);
    }

    private static Chart[] Scatters(Row[] rows) =>
    [
        new Chart($"{rows[0].Label}: observed against fitted", "Fitted", "Observed")
            .Line(new[] { rows.Min(row => row.Fitted), rows.Max(row => row.Fitted) }.Select(end => (end, end)))
            .Points(rows.Select(row => (row.Fitted, row.Observed))),
        new Chart($"{rows[0].Label}: residuals", "Fitted", "Residual").Reference(0)
            .Points(rows.Select(row => (row.Fitted, row.Residual)), 0),
    ];

    private Chart Bubbles((string Title, Row[] Rows) panel) =>
        new Chart(panel.Title + ": residuals", KeyName(panel.Rows, ^2),
            saved.Chart(panel.Rows[0].Label, "", KeyName(panel.Rows, ^1)).X.Label)
            .Bubbles([.. panel.Rows.Select(row => (row.Index[^2], row.Index[^1], row.Residual))], FullBubble);

    private void WriteCompositions(Row[] rows)
    {
        foreach ((string Title, Row[] Rows) panel in Panels(rows, 2).Take(MostPanels))
        {
            Row[] sums = [.. panel.Rows.GroupBy(row => row.Index[^1]).OrderBy(bin => bin.Key).Select(bin =>
                bin.First() with { Observed = bin.Sum(row => row.Observed), Fitted = bin.Sum(row => row.Fitted) })];
            Chart whole = Shares(
                saved.Chart(rows[0].Label, panel.Title + ": all samples; bars are observed", "Class", "Share"), sums);
            html.Figures([whole, rows[0].Index.Length > 1 ? Bubbles(panel) : Quantiles(panel.Rows)]);
            html.Figures(
                from sample in Panels(panel.Rows, 1).Where(_ => rows[0].Index.Length > 1).Take(MostSamples)
                let size = Html.Show(sample.Rows.Sum(row => row.Observed), 3)
                let title = $"{Phrases.Show(sample.Rows[0].Index[^2])} (n = {size})"
                select Shares(new Chart(title, "", "", isSmall: true), sample.Rows),
                "small");
        }

        static Chart Shares(Chart chart, Row[] bins) => bins.Sum(bin => bin.Observed) is var total
            ? chart.Bars(bins.Select(bin => (bin.Index[^1], bin.Observed / total)), 1)
                .Line(bins.Select(bin => (bin.Index[^1], bin.Fitted / total)))
            : chart;
    }

    private sealed record Row(
        string Label, string Kind, string Distribution, string Keys, double[] Index, double Observed, double Fitted,
            double Residual)
    {
        public bool IsComposition => Distribution is "multinomial" or "dirichlet" or "dirichlet_multinomial";
    }
}
