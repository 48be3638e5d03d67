using System.Text.Json;
using AdModel.Diagnostics;

namespace AdModel.Results.Report;

/// <summary>The report's sections on the fit.</summary>
internal sealed class FitSections(Html html, SavedResults saved)
{
    private const double Wald = 1.959964;
    private const int LongestShown = 12;
    private const int MostCorrelated = 250;

    /// <summary>A derived vector this short is by fleet or area, and a line through it would mean nothing.</summary>
    private const int LongestList = 5;

    private readonly JsonElement _fit = saved.Runs.GetValueOrDefault("fit");

    public static (bool IsGood, string Text) Verdict(JsonElement fit)
    {
        (bool converged, bool isCurved, JsonElement[] parameters) =
            (fit.Is("converged"), fit.Is("hessian_positive_definite"), fit.List("parameters"));
        int random = parameters.Count(parameter => parameter.Is("random"));
        return (converged && isCurved, (!converged ? "NOT CONVERGED. Do not rely on these estimates."
            : isCurved ? "Converged, with a positive definite Hessian."
            : "HESSIAN NOT POSITIVE DEFINITE. The data do not determine every parameter.")
            + $" Objective {Html.Show(fit.Number("objective"), 8)}, largest gradient "
            + $"{Html.Show(fit.Number("max_gradient"), 2)}, "
            + Phrases.Count(parameters.Length - random, "parameter")
                + (random > 0 ? $", {Phrases.Count(random, "random effect")}." : "."));
    }

    public void Write()
    {
        if (_fit.ValueKind != JsonValueKind.Object)
        {
            return;
        }

        WriteEstimates("Estimates", _fit.List("parameters"), usesLogScale: false);
        WriteEstimates("Derived quantities", _fit.List("derived"), usesLogScale: true);
        WriteOwnPlots();
        if (_fit.List("components") is [_, ..] components)
        {
            html.Section("Likelihood components");
            html.Table(["Component", "Negative log likelihood"],
                components.Select(part => (part.Text("name"), part.Number("value")))
                .Append(("Total", _fit.Number("objective")))
                    .Select(object?[] (part) => [part.Item1, FormattableString.Invariant($"{part.Item2:0.000}")]));
        }

        new ObservationSection(html, saved).Write();
        WriteCorrelations();
    }

    /// <summary>A quantity that is positive throughout gets an interval that is symmetric on the log scale.</summary>
    private static Entry[] Intervals(JsonElement[] array, bool usesLogScale)
    {
        bool isLogged = usesLogScale && array.All(row => row.Number("estimate") > row.Number("std_error") / 2);
        return Array.ConvertAll(
            array, row => (row.Number("estimate"), Wald * row.Number("std_error")) is var (value, reach) && isLogged
            ? new Entry(row.Text("name"), row.Numbers("index"), value, value * Math.Exp(-reach / value),
                value * Math.Exp(reach / value))
            : new Entry(row.Text("name"), row.Numbers("index"), value, value - reach, value + reach));
    }

    /// <summary>An error that is only rounding is shown as none.</summary>
    private static double ErrorOf(JsonElement row) =>
        row.Number("std_error") < 1e-13 * Math.Abs(row.Number("estimate")) ? 0 : row.Number("std_error");

    private void WriteEstimates(string title, JsonElement[] rows, bool usesLogScale)
    {
        if (rows.Length == 0)
        {
            return;
        }

        html.Section(title);
        html.Note("Intervals are 95%, from the standard errors"
            + (usesLogScale ? ", on the log scale for quantities that are clearly positive." : "."));
        (JsonElement[] Rows, Entry[] Entries)[] arrays =
            [.. rows.GroupBy(row => row.Text("name"))
                .Select(array => (array.ToArray(), Intervals([.. array], usesLogScale)))];
        int longest = usesLogScale ? LongestList : LongestShown;
        Table(arrays.Where(array => array.Rows.Length <= longest), null);
        arrays = [.. arrays.Where(array => array.Rows.Length > longest)];
        html.Figures(SeriesCharts.Of(saved, arrays.SelectMany(array => array.Entries)));
        Array.ForEach(arrays, array => Table([array], $"The values of {array.Entries[0].Name}"));
    }

    private void Table(IEnumerable<(JsonElement[] Rows, Entry[] Entries)> arrays, string? foldedAs) => html.Table(
        ["Name", "Estimate", "Std. error", "Lower", "Upper", ""],
        arrays.SelectMany(array => array.Rows.Zip(array.Entries, object?[] (row, entry) =>
            [row.Label(), Html.Show(entry.Centre, 5), ErrorOf(row), entry.Low, entry.High,
                row.Is("at_bound") ? "on a bound" : ""])),
        foldedAs);

    private void WriteOwnPlots()
    {
        Chart[] charts = [.. saved.Plots.Where(plot => plot.Any(IsSeries)).Select(plot =>
        {
            Chart chart = saved.Chart(plot.Key, plot.Key);
            (chart.X.FromZero, chart.Y.FromZero) =
                (SeriesCharts.IndexName(plot.Where(IsSeries).SelectMany(layer => layer.Numbers("x"))) != "Year", true);
            foreach ((int series, JsonElement layer) in plot.Where(IsSeries).Index())
            {
                Draw(chart, layer, series);
            }

            return chart;
        })];
        if (charts.Length > 0)
        {
            html.Section("The model's own plots");
            html.Figures(charts);
        }

        static bool IsSeries(JsonElement request) => request.Text("kind") is "points" or "line";
    }

    /// <summary>Points that are indexed by year are joined in order, and the first and last are named.</summary>
    private static void Draw(Chart chart, JsonElement layer, int series)
    {
        (double X, double Y)[] points = [.. layer.Numbers("x").Zip(layer.Numbers("y"))];
        double first = layer.Number("first");
        _ = layer.Text("kind") == "line" ? chart.Line(points, series, layer.Text("name"))
            : chart.Points(points, series, layer.Text("name"));
        if (layer.Text("kind") == "points" && points.Length > 1 && SeriesCharts.IndexName([first]) == "Year")
        {
            chart.Line(points, series, width: 0.4).Mark(points[0].X, points[0].Y, Phrases.Show(first))
                .Mark(points[^1].X, points[^1].Y, Phrases.Show(first + points.Length - 1));
        }
    }

    private void WriteCorrelations()
    {
        HashSet<string> wanted = [.. _fit.List("parameters").Where(row => !row.Is("random")).Take(MostCorrelated)
            .Select(row => row.Label())];
        string[] header = saved.Lines("fit", "covariance.csv").FirstOrDefault() ?? [];
        int[] places =
            [.. Enumerable.Range(0, header.Length).Where(column => column > 0 && wanted.Contains(header[column]))];
        if (places.Length < 2)
        {
            return;
        }

        string[][] lines = [.. saved.Lines("fit", "covariance.csv", places[^1] + 1).Take(places[^1] + 1)];
        double[] errors = [.. places.Select(place => Math.Sqrt(lines[place][place].Number()))];
        (int Row, int Column, double Value)[] pairs =
        [
            .. from row in Enumerable.Range(0, places.Length)
               from column in Enumerable.Range(0, row)
               let value = lines[places[row]][places[column]].Number() / errors[row] / errors[column]
               where Math.Abs(value) >= (places.Length > 30 ? 0.2 : 0)
               select (row, column, value),
        ];
        html.Section("Correlations");
        html.Note(
            $"Between the first {Phrases.Count(places.Length, "parameter")}, in the order declared. Blue is positive, "
            + "orange negative, and area shows size.");
        html.Figures([new Chart("Correlations of the estimates", "Parameter", "Parameter")
            .Bubbles([.. pairs.Select(pair => (pair.Column + 1.0, pair.Row + 1.0, pair.Value))], 1)]);
        html.Table(["Strongest pairs", "", "Correlation"], pairs.OrderByDescending(pair => Math.Abs(pair.Value)).Take(8)
            .Select(
                object?[] (pair) => [header[places[pair.Column]], header[places[pair.Row]], Html.Show(pair.Value, 3)]));
    }
}
