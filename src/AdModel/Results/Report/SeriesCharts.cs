using System.Text.Json;

namespace AdModel.Results.Report;

/// <summary>One scalar of a quantity, with its interval.</summary>
internal sealed record Entry(string Name, double[] Index, double Centre, double Low, double High)
{
    /// <summary>From a summary of draws or replicates.</summary>
    public static Entry OfQuantiles(JsonElement row) =>
        new(row.Text("name"), row.Numbers("index"), row.Number("q50"), row.Number("q2.5"), row.Number("q97.5"));
}

/// <summary>Charts of the vectors and matrices among some quantities.</summary>
internal static class SeriesCharts
{
    private const int MostCharts = 24;
    private const int MostLines = 8;

    public static string IndexName(IEnumerable<double> indices) =>
        indices.All(index => index is > 1800 and < 2500) ? "Year" : "Index";

    /// <param name="decorate">Adds to the chart of a vector, which is given by its name.</param>
    public static IEnumerable<Chart> Of(
        SavedResults saved, IEnumerable<Entry> entries, Action<string, Chart>? decorate = null) =>
        entries.Where(entry => entry.Index.Length is 1 or 2).GroupBy(entry => entry.Name)
            .Where(array => array.Count() > 2).Take(MostCharts)
            .Select(array =>
                array.First().Index.Length == 1 ? Vector(saved, [.. array], decorate) : Matrix(saved, [.. array]));

    private static Chart Vector(SavedResults saved, Entry[] series, Action<string, Chart>? decorate)
    {
        string name = series[0].Name;
        Chart chart = saved.Chart(name, name, IndexName(series.Select(entry => entry.Index[0])), name);
        chart.Y.FromZero = true;
        chart.Band(series.Select(entry => (entry.Index[0], entry.Low, entry.High)));
        chart.Line(series.Select(entry => (entry.Index[0], entry.Centre)));
        decorate?.Invoke(name, chart);
        return chart;
    }

    /// <summary>Lines along the longer side if the other is short; else bubbles.</summary>
    private static Chart Matrix(SavedResults saved, Entry[] cells)
    {
        (string name, int[] sizes) = (cells[0].Name,
            [.. Enumerable.Range(0, 2).Select(side => cells.DistinctBy(cell => cell.Index[side]).Count())]);
        int along = sizes[0] > sizes[1] ? 0 : 1;
        Chart chart = saved.Chart(
            name, name, IndexName(cells.Select(cell => cell.Index[along])), sizes.Min() > MostLines ? "Index" : name);
        if (sizes.Min() > MostLines)
        {
            return chart.Bubbles(
                [.. cells.Select(cell => (cell.Index[along], cell.Index[1 - along], cell.Centre))],
                    cells.Max(cell => Math.Abs(cell.Centre)));
        }

        chart.Y.FromZero = true;
        foreach ((int series, IGrouping<double, Entry> line) in cells.GroupBy(cell => cell.Index[1 - along]).Index())
        {
            chart.Band(
                line.Where(_ => sizes.Min() <= 4).Select(cell => (cell.Index[along], cell.Low, cell.High)), series);
            chart.Line(line.Select(cell => (cell.Index[along], cell.Centre)), series, Html.Show(line.Key));
        }

        return chart;
    }

    /// <summary>A histogram with the value that the fit gave.</summary>
    public static Chart Histogram(string title, IEnumerable<double> sample, double estimate)
    {
        const int Bins = 30;
        (double[] values, var chart) = ([.. sample.Where(double.IsFinite)], new Chart(title, title, "Count"));
        if (values.Length > 1 && (values.Min(), (values.Max() - values.Min()) / Bins) is (var least, > 0 and var width))
        {
            chart.Bars(
                values.CountBy(value => Math.Min(Bins - 1, (int)((value - least) / width)))
                    .Select(bin => (least + ((bin.Key + 0.5) * width), (double)bin.Value)),
                width,
                series: 0);
            (chart.X.Margin, _) = (0.04, chart.Reference(estimate, isVertical: true, "fit"));
        }

        return chart;
    }
}
